import { andThen, mapSequentially, type MaybePromise } from '../../runtime/maybe-promise.js';
import { sizeOfColumn } from '../../values/size.js';
import type { Value } from '../../values/value.js';
import { type Batch, pick, sequence } from '../execution/batch.js';
import type { Compiler, Evaluator } from '../execution/compiler.js';
import { BYTES_PER_GROUP, firstRows, Grouper } from '../execution/grouper.js';
import { emitInParts } from '../execution/pipeline.js';
import { MemoryReservation, type Run } from '../execution/run.js';
import { checkArguments } from '../expressions/calls.js';
import { elementVariable, evaluateAll } from '../expressions/columns.js';
import type { Aggregator, ValueColumn } from '../functions/definition.js';
import type { Aggregate } from '../ir/step.js';
import type { OperatorFactory } from './operator.js';

export const aggregate: OperatorFactory<'aggregate'> = ({ keys, aggregates }, compiler) => {
  const argumentsOf = aggregates.map((entry) => compileArguments(entry, compiler));
  return (run, emit, argument) => {
    const memory = new MemoryReservation(run);
    const grouper = new Grouper(run);
    const keyColumns = keys.map((): Value[] => []);
    const states = aggregates.map(
      (entry, i) => new State(entry, argumentsOf[i], keys.length > 0, run, memory),
    );
    let groupCount = keys.length === 0 ? 1 : 0;

    return {
      push(batch) {
        const columns = keys.map((key) => batch.column(key));
        const groups = grouper.groups(columns, batch.size);
        const fresh = keys.length === 0 ? [] : firstRows(groups, groupCount);
        if (fresh.length > 0) {
          groupCount += fresh.length;
          memory.add(BYTES_PER_GROUP * fresh.length * (keys.length + states.length));
          columns.forEach((column, i) => {
            const values = pick(column, fresh);
            memory.add(sizeOfColumn(values));
            for (const value of values) keyColumns[i].push(value);
          });
        }
        return andThen(
          mapSequentially(states, (state) => state.add(batch, groups)),
          () => true,
        );
      },
      end() {
        const output = argument.repeat(0, groupCount);
        keys.forEach((key, i) => output.set(key, keyColumns[i]));
        aggregates.forEach(({ variable }, i) => output.set(variable, states[i].results(groupCount)));
        return andThen(emitInParts(run, output, emit), () => memory.release());
      },
    };
  };
};

function compileArguments({ callee, args }: Aggregate, compiler: Compiler): Evaluator[] {
  // Elements can be counted by their ids, unless their type must be checked.
  const takesIds = callee.countsRows && args.length === 1 && callee.parameters[0] === 'any';
  const variable = takesIds ? elementVariable(args[0]) : undefined;
  return variable
    ? [(batch) => batch.column(variable)]
    : args.map((argument) => compiler.expression(argument));
}

/** One aggregate, for all groups. */
class State {
  readonly #aggregate: Aggregate;
  readonly #args: readonly Evaluator[];
  readonly #isGrouped: boolean;
  readonly #run: Run;
  readonly #memory: MemoryReservation;
  readonly #aggregator: Aggregator;
  /** For DISTINCT, the values that each group has had. */
  readonly #seen: Grouper | undefined;
  #seenCount = 0;

  constructor(
    entry: Aggregate,
    args: readonly Evaluator[],
    isGrouped: boolean,
    run: Run,
    memory: MemoryReservation,
  ) {
    this.#aggregate = entry;
    this.#args = args;
    this.#isGrouped = isGrouped;
    this.#run = run;
    this.#memory = memory;
    this.#aggregator = entry.callee.start(run);
    this.#seen = entry.distinct ? new Grouper(run) : undefined;
  }

  add(batch: Batch, groups: readonly number[]): MaybePromise<void> {
    return andThen(evaluateAll(this.#args, batch, this.#run), (columns) =>
      this.#locating(() => this.#add(groups, columns)),
    );
  }

  results(groupCount: number): ValueColumn {
    return this.#locating(() => sequence(0, groupCount).map((group) => this.#aggregator.result(group)));
  }

  #add(groups: readonly number[], columns: readonly ValueColumn[]): void {
    const { callee } = this.#aggregate;
    checkArguments(callee, columns);
    if (this.#seen) {
      const pairs = this.#seen.groups(this.#isGrouped ? [groups, columns[0]] : [columns[0]], groups.length);
      const rows = firstRows(pairs, this.#seenCount);
      this.#seenCount += rows.length;
      this.#memory.add(BYTES_PER_GROUP * rows.length);
      groups = pick(groups, rows);
      columns = columns.map((column) => pick(column, rows));
    }
    if (callee.retains || this.#seen) this.#memory.add(sizeOfColumn(columns[0]));
    this.#aggregator.add(groups, columns);
  }

  #locating<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw this.#run.located(error, this.#aggregate.offset);
    }
  }
}
