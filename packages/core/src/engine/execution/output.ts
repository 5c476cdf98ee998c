import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import type { Value } from '../../values/value.js';
import type { Variable } from '../ir/expression.js';
import { type Batch, BATCH_SIZE } from './batch.js';
import type { Push } from './pipeline.js';
import type { Run } from './run.js';

/** Builds output row by row: each is a row of the input, with values for some new variables. */
export class Output {
  readonly #run: Run;
  readonly #input: Batch;
  readonly #variables: readonly Variable[];
  readonly #emit: Push;
  #rows: number[] = [];
  #columns: Value[][];
  #weight = 0;

  constructor(run: Run, input: Batch, variables: readonly Variable[], emit: Push) {
    this.#run = run;
    this.#input = input;
    this.#variables = variables;
    this.#emit = emit;
    this.#columns = variables.map(() => []);
  }

  /** Whether it is time to {@link flush}. */
  get isFull(): boolean {
    return this.#weight >= BATCH_SIZE;
  }

  /** @param weight - How many rows this one is as large as. */
  add(row: number, values: readonly Value[], weight = 1): void {
    this.#rows.push(row);
    for (let i = 0; i < values.length; i++) this.#columns[i].push(values[i]);
    this.#weight += weight;
  }

  /** Emits the rows so far, and pauses. Gives false if no more are wanted. */
  flush(): MaybePromise<boolean> {
    if (this.#rows.length === 0) return true;
    const batch = this.#input.select(this.#rows);
    this.#variables.forEach((variable, i) => batch.set(variable, this.#columns[i]));
    this.#rows = [];
    this.#columns = this.#variables.map(() => []);
    this.#weight = 0;
    return andThen(this.#emit(batch), (more) => more && andThen(this.#run.pause(), () => true));
  }
}
