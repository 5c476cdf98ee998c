// Each step pushes batches into the next, and waits until they are taken. Nothing waits unless storage does.
import { BATCH_SIZE } from '../../../engine/execution/batch.js';
import { bounded, type RowShape } from '../../../engine/execution/bounded.js';
import { MemoryReservation } from '../../../engine/execution/run.js';
import { andThen, type MaybePromise } from '../../../runtime/maybe-promise.js';
import { EdgeRef, VertexRef } from '../../../values/references.js';
import type { Item } from '../items/item.js';
import { sizeOfItem } from '../items/stored.js';
import type { Frame } from './frame.js';
import type { TraversalRun } from './traversal-run.js';
import { BYTES_PER_TRAVERSER, type Traverser, type TraverserBatch } from './traverser.js';

/** Takes a batch. It gives false once it wants no more, and again if it still gets some. */
export type Push = (batch: TraverserBatch) => MaybePromise<boolean>;

/** A step during one pass. One call ends before the next begins. */
export interface Stage {
  readonly push: Push;
  /** Called after the last batch. A step that holds traversers back emits them now. */
  readonly end?: () => MaybePromise<unknown>;
}

/** One step, or a chain of them, that is ready to run. */
export type StepOperator = (emit: Push, frame: Frame) => Stage;

/** Gives one item for each traverser, or `undefined` where it finds none. */
export type Evaluator = (batch: TraverserBatch, frame: Frame) => MaybePromise<readonly (Item | undefined)[]>;

/** Tells for each traverser whether it passes. */
export type Condition = (batch: TraverserBatch, frame: Frame) => MaybePromise<readonly boolean[]>;

/** The first part of a long result is this small, so that a `limit()` ends the work early. */
export const FIRST_BATCH_SIZE = 64;

export function emitAny(emit: Push, traversers: readonly Traverser[]): MaybePromise<boolean> {
  return traversers.length === 0 || emit(traversers);
}

/** Calls `take` for each position in turn, until that gives false. */
export function eachPosition(
  run: TraversalRun,
  count: number,
  take: (position: number) => MaybePromise<boolean>,
): MaybePromise<boolean> {
  for (let i = 0; i < count; i++) {
    const taking = take(i);
    if (taking === false) return false;
    const waiting = taking === true ? run.afterWork(1)?.then(() => true) : taking;
    if (waiting) return eachFrom(run, i + 1, count, take, waiting);
  }
  return true;
}

async function eachFrom(
  run: TraversalRun,
  start: number,
  count: number,
  take: (position: number) => MaybePromise<boolean>,
  waiting: Promise<boolean>,
): Promise<boolean> {
  if (!(await waiting)) return false;
  for (let i = start; i < count; i++) {
    const taking = take(i);
    if (!(taking instanceof Promise ? await taking : taking)) return false;
    const pause = run.afterWork(1);
    if (pause) await pause;
  }
  return true;
}

/** Hands over a list of any length in parts: a small one first, and then whole batches. */
export function inParts<T>(
  run: TraversalRun,
  all: readonly T[],
  take: (part: readonly T[]) => MaybePromise<boolean>,
): MaybePromise<boolean> {
  if (all.length <= 2 * FIRST_BATCH_SIZE) return all.length === 0 || take(all);
  return eachPosition(run, 1 + Math.ceil((all.length - FIRST_BATCH_SIZE) / BATCH_SIZE), (i) => {
    const end = FIRST_BATCH_SIZE + i * BATCH_SIZE;
    const part = all.slice(Math.max(0, end - BATCH_SIZE), end);
    return andThen(run.afterWork(part.length), () => take(part));
  });
}

function shapeOf<Row>(itemOf: (row: Row) => Item): RowShape<readonly Row[]> {
  return {
    count: (rows) => rows.length,
    slice: (rows, start, end) => rows.slice(start, end),
    elements: (rows) => (row, found) => {
      const item = itemOf(rows[row]);
      if (item instanceof VertexRef) found.vertex.push(item.id);
      else if (item instanceof EdgeRef) found.edge.push(item.id);
    },
  };
}

const TRAVERSERS = shapeOf<Traverser>(({ item }) => item);
export const ITEMS = shapeOf<Item>((item) => item);

/** For a step that reads properties: it gets batches whose records fit in one. */
export function boundedStep(run: TraversalRun, operator: StepOperator): StepOperator {
  return (emit, frame) => {
    const { push, end } = operator(emit, frame);
    return { push: bounded(run, TRAVERSERS, push), end };
  };
}

/** Passes some traversers through an operator, to its end. */
export function pass(
  operator: StepOperator,
  batch: TraverserBatch,
  frame: Frame,
  sink: Push,
): MaybePromise<unknown> {
  const { push, end } = operator(sink, frame);
  const pushing = push(batch);
  return end ? andThen(pushing, end) : pushing;
}

export const identity: StepOperator = (emit) => ({ push: emit });

/** Moves each traverser to what an evaluator gives, and drops those for which it gives nothing. */
export function mapping(evaluate: Evaluator): StepOperator {
  return (emit, frame) => ({
    push: (batch) =>
      andThen(evaluate(batch, frame), (items) => {
        const moved: Traverser[] = [];
        for (let i = 0; i < batch.length; i++) {
          const item = items[i];
          if (item !== undefined) moved.push(batch[i].to(item));
        }
        return emitAny(emit, moved);
      }),
  });
}

export function mappingItems(map: (item: Item) => Item | undefined): StepOperator {
  return mapping((batch) => batch.map(({ item }) => map(item)));
}

export function filtering(condition: Condition): StepOperator {
  return (emit, frame) => ({
    push: (batch) =>
      andThen(condition(batch, frame), (passes) =>
        emitAny(
          emit,
          batch.filter((_, i) => passes[i]),
        ),
      ),
  });
}

/** Does something with each batch, and passes it on. */
export function passing(work: (batch: TraverserBatch, frame: Frame) => MaybePromise<unknown>): StepOperator {
  return (emit, frame) => ({ push: (batch) => andThen(work(batch, frame), () => emit(batch)) });
}

export function sizeOfBatch(batch: TraverserBatch): number {
  return batch.length * (BYTES_PER_TRAVERSER + sizeOfItem(batch[0].item));
}

/** Holds all traversers back, and then emits what `finish` makes of them, unless there are none. */
export function collectingBarrier(
  run: TraversalRun,
  finish: (all: TraverserBatch, frame: Frame) => MaybePromise<readonly Traverser[]>,
): StepOperator {
  return (emit, frame) => {
    const all: Traverser[] = [];
    const reservation = new MemoryReservation(run);
    return {
      push(batch) {
        reservation.add(sizeOfBatch(batch));
        for (const traverser of batch) all.push(traverser);
        return true;
      },
      end() {
        if (all.length === 0) return undefined;
        const emitting = andThen(finish(all, frame), (results) => inParts(run, results, emit));
        return andThen(emitting, () => reservation.release());
      },
    };
  };
}

/** Joins the small batches that come of running a child for each traverser. */
export class OutputBuffer {
  isWanted = true;
  readonly #emit: Push;
  #waiting: Traverser[] = [];
  #size = 1;

  constructor(emit: Push) {
    this.#emit = emit;
  }

  readonly push: Push = (batch) => {
    if (!this.isWanted) return false;
    for (const traverser of batch) this.#waiting.push(traverser);
    return this.#waiting.length < this.#size || this.flush();
  };

  readonly flush = (): MaybePromise<boolean> => {
    const batch = this.#waiting;
    if (batch.length === 0) return this.isWanted;
    this.#waiting = [];
    this.#size = Math.min(4 * this.#size, BATCH_SIZE);
    return andThen(this.#emit(batch), (more) => (this.isWanted = more));
  };
}

/** Does some work for each traverser in turn, which may emit any number. */
export function eachTraverser(
  run: TraversalRun,
  work: (traverser: Traverser, emit: Push, frame: Frame) => MaybePromise<unknown>,
): StepOperator {
  return (emit, frame) => {
    const output = new OutputBuffer(emit);
    const isWanted = (): boolean => output.isWanted;
    return {
      push: (batch) =>
        andThen(
          eachPosition(
            run,
            batch.length,
            (i) => isWanted() && andThen(work(batch[i], output.push, frame), isWanted),
          ),
          output.flush,
        ),
    };
  };
}
