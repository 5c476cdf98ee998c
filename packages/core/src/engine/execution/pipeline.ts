import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import type { Cursor } from '../../storage/contract.js';
import type { Operation, Plan } from '../planner/operation.js';
import { type Batch, BATCH_SIZE } from './batch.js';
import type { Profile } from './profile.js';
import type { Run } from './run.js';

/** Takes a batch, which is never empty. It gives false once it wants no more rows, and again if it still gets some. */
export type Push = (batch: Batch) => MaybePromise<boolean>;

/** An operator during one pass of rows. One call ends before the next begins. */
export interface Stage {
  readonly push: Push;
  /** Called after the last batch. An operator that holds rows back emits them now. */
  readonly end?: () => MaybePromise<unknown>;
}

/**
 * An operation that is ready to run. It keeps nothing between passes.
 * @param argument - The batch that the pass starts from.
 */
export type PhysicalOperator = (run: Run, emit: Push, argument: Batch) => Stage;

/** After this many operators in a row the stack is let go, so that no plan is too long for it. */
const STAGES_PER_STACK = 64;

/** A plan that is ready to run. Each operator pushes its rows into the next, and waits until they are taken. */
export class Pipeline {
  readonly #plan: Plan;
  readonly #operators: readonly PhysicalOperator[];

  constructor(plan: Plan, operators: readonly PhysicalOperator[]) {
    this.#plan = plan;
    this.#operators = operators;
  }

  /** Passes a batch through. Gives false if `sink` has said that it wants no more. */
  run(run: Run, argument: Batch, sink: Push): MaybePromise<boolean> {
    let wanted = true;
    let push: Push = (batch) => wanted && andThen(sink(batch), (more) => (wanted = more));
    if (run.profile) push = timed(run.profile, run.profile.current, push);

    const ends: (() => MaybePromise<unknown>)[] = [];
    for (let i = this.#operators.length - 1; i >= 0; i--) {
      const operator = run.profile
        ? profiled(run.profile, this.#plan[i], this.#operators[i])
        : this.#operators[i];
      const stage = operator(run, push, argument);
      if (stage.end) ends.push(stage.end);
      push = (i + 1) % STAGES_PER_STACK === 0 ? onFreshStack(stage.push) : stage.push;
    }
    const finish = (): MaybePromise<boolean> => {
      for (let end = ends.pop(); end; end = ends.pop()) {
        const ending = end();
        if (ending instanceof Promise) return ending.then(finish);
      }
      return wanted;
    };
    return andThen(push(argument), finish);
  }
}

function onFreshStack(push: Push): Push {
  return (batch) => Promise.resolve(batch).then(push);
}

function timed(profile: Profile, operation: Operation | undefined, push: Push): Push {
  return (batch) => profile.within(operation, () => push(batch));
}

function profiled(profile: Profile, operation: Operation, operator: PhysicalOperator): PhysicalOperator {
  return (run, emit, argument) => {
    const counting: Push = (batch) => {
      profile.of(operation).rows += batch.size;
      return emit(batch);
    };
    const { push, end } = operator(run, counting, argument);
    return { push: timed(profile, operation, push), end: end && (() => profile.within(operation, end)) };
  };
}

/** Hands each batch of a cursor to `take`, until that gives false. It pauses between them, and closes the cursor. */
export async function eachBatch<T>(
  run: Run,
  cursor: Cursor<T>,
  take: (batch: T) => MaybePromise<boolean>,
): Promise<boolean> {
  // An await costs more than all else in a small query, so there is one only where there is a promise.
  try {
    for (;;) {
      const reading = cursor.next();
      const batch = reading instanceof Promise ? await reading : reading;
      if (batch === undefined) return true;
      const taking = take(batch);
      if (!(taking instanceof Promise ? await taking : taking)) return false;
      const pause = run.pause();
      if (pause) await pause;
    }
  } finally {
    const closing = cursor.close();
    if (closing) await closing;
  }
}

/** Calls `take` for each row of a batch in turn, until that gives false. */
export function eachRow(
  run: Run,
  batch: Batch,
  take: (row: number) => MaybePromise<boolean>,
): MaybePromise<boolean> {
  return batch.size === 1 ? take(0) : eachOfMany(run, batch.size, take);
}

async function eachOfMany(
  run: Run,
  count: number,
  take: (row: number) => MaybePromise<boolean>,
): Promise<boolean> {
  for (let row = 0; row < count; row++) {
    const taking = take(row);
    if (!(taking instanceof Promise ? await taking : taking)) return false;
    const pause = run.pause();
    if (pause) await pause;
  }
  return true;
}

/** Emits a batch of any size, in parts that are not too large. */
export function emitInParts(run: Run, batch: Batch, emit: Push): MaybePromise<boolean> {
  if (batch.size <= BATCH_SIZE) return batch.size === 0 || emit(batch);
  return eachOfMany(run, Math.ceil(batch.size / BATCH_SIZE), (part) =>
    emit(batch.slice(part * BATCH_SIZE, (part + 1) * BATCH_SIZE)),
  );
}
