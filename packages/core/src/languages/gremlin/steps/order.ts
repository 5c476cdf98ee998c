import { sequence } from '../../../engine/execution/batch.js';
import { MemoryReservation } from '../../../engine/execution/run.js';
import { type KeyColumns, type SortOrder, sortPositions, TopN } from '../../../engine/execution/sorting.js';
import { andThen, mapSequentially, type MaybePromise } from '../../../runtime/maybe-promise.js';
import { Order } from '../builder/tokens.js';
import { byEvaluator, type ItemColumn } from '../execution/by.js';
import type { TraversalCompiler } from '../execution/compiler.js';
import type { Frame } from '../execution/frame.js';
import { randomOf, shuffled } from '../execution/random.js';
import {
  collectingBarrier,
  type Evaluator,
  inParts,
  mapping,
  sizeOfBatch,
  type StepOperator,
} from '../execution/stage.js';
import type { TraversalRun } from '../execution/traversal-run.js';
import { itemsOf, type Traverser, type TraverserBatch } from '../execution/traverser.js';
import { orderItems } from '../items/comparison.js';
import { type Entry, type Item, ItemMap, membersOf } from '../items/item.js';
import { isToken } from '../tree/arguments.js';
import { NO_ARGUMENTS } from '../tree/signatures.js';
import { modulatorsOf, type Step } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { StepTable } from './descriptor.js';

/** Some traversers, and what each `by()` has found for them. */
interface Keyed {
  readonly traversers: TraverserBatch;
  readonly keys: KeyColumns<Item>;
}

/** The order that the `by()` modulators of a step ask for. */
class Sorter {
  readonly order: SortOrder<Item>;
  readonly #run: TraversalRun;
  readonly #evaluators: readonly Evaluator[];
  readonly #random: (() => number) | undefined;

  constructor(step: Step, compiler: TraversalCompiler) {
    const given = modulatorsOf(step, 'by').map(({ args }) => args);
    const criteria = (given.length > 0 ? given : [[]]).map((args) => {
      const last = args.at(-1);
      const order = isToken(last, 'Order') ? last : undefined;
      return { evaluate: byEvaluator(compiler, order ? args.slice(0, -1) : args), order };
    });
    // What follows a shuffle never decides, and what comes before it leaves its ties in random order.
    const shuffleAt = criteria.findIndex(({ order }) => order === Order.shuffle);
    this.#run = compiler.run;
    this.#evaluators = criteria.map(({ evaluate }) => evaluate);
    this.#random = shuffleAt < 0 ? undefined : randomOf(compiler.run.settings);
    const deciding = shuffleAt < 0 ? criteria : criteria.slice(0, shuffleAt);
    this.order = { signs: deciding.map(({ order }) => (order === Order.desc ? -1 : 1)), compare: orderItems };
  }

  /** Drops the traversers for which a `by()` finds nothing. */
  keyed(all: TraverserBatch, frame: Frame): MaybePromise<Keyed> {
    const reading = mapSequentially(this.#evaluators, (evaluate) => {
      const column: (Item | undefined)[] = [];
      const append = (items: ItemColumn): boolean => column.push(...items) > 0;
      return andThen(
        inParts(this.#run, all, (part) => andThen(evaluate(part, frame), append)),
        () => column,
      );
    });
    return andThen(reading, (columns) => {
      const keyed = { traversers: all, keys: columns as KeyColumns<Item> };
      if (!columns.some((column) => column.includes(undefined))) return keyed;
      const isProductive = (i: number): boolean => columns.every((column) => column[i] !== undefined);
      return picked(keyed, sequence(0, all.length).filter(isProductive));
    });
  }

  sort(all: TraverserBatch, frame: Frame): MaybePromise<Traverser[]> {
    return andThen(this.keyed(all, frame), ({ traversers, keys }) => {
      const inOrder = sequence(0, traversers.length);
      const positions = this.#random ? shuffled(inOrder, this.#random) : inOrder;
      return andThen(sortPositions(this.#run, this.order, keys, positions), (sorted) =>
        sorted.map((i) => traversers[i]),
      );
    });
  }
}

function picked(
  { traversers, keys }: Keyed,
  positions: readonly number[],
): { traversers: Traverser[]; keys: Item[][] } {
  return {
    traversers: positions.map((i) => traversers[i]),
    keys: keys.map((column) => positions.map((i) => column[i])),
  };
}

/** Emits the first traversers of the order, and holds only those that may still be among them. */
function top(run: TraversalRun, sorter: Sorter, limit: number): StepOperator {
  return (emit, frame) => {
    const topN = new TopN(run, sorter.order, limit);
    const reservation = new MemoryReservation(run);
    let buffer = { traversers: [] as Traverser[], keys: sorter.order.signs.map((): Item[] => []) };

    function trim(): MaybePromise<boolean> {
      return andThen(topN.best(buffer.keys), (best) => {
        buffer = picked(buffer, best);
        reservation.release();
        reservation.add(sizeOfBatch(buffer.traversers));
        return true;
      });
    }

    function take(keyed: Keyed): MaybePromise<boolean> {
      const { traversers, keys } = picked(keyed, topN.admit(keyed.keys));
      if (traversers.length === 0) return true;
      for (const traverser of traversers) buffer.traversers.push(traverser);
      keys.forEach((column, c) => column.forEach((key) => buffer.keys[c].push(key)));
      if (topN.shouldTrim) return trim();
      reservation.add(sizeOfBatch(traversers));
      return true;
    }

    return {
      push: (batch) => andThen(sorter.keyed(batch, frame), take),
      end() {
        if (buffer.traversers.length === 0) return undefined;
        const emitting = andThen(trim(), () => inParts(run, buffer.traversers, emit));
        return andThen(emitting, () => reservation.release());
      },
    };
  };
}

function order(step: Step, compiler: TraversalCompiler): StepOperator {
  const { run } = compiler;
  const sorter = new Sorter(step, compiler);
  if (step.top !== undefined) return top(run, sorter, step.top);
  if (!step.isLocal) return collectingBarrier(run, (all, frame) => sorter.sort(all, frame));
  return mapping((batch, frame) =>
    mapSequentially(batch, (traverser): MaybePromise<Item> => {
      const { item } = traverser;
      const members = item instanceof ItemMap ? item.entries() : membersOf(item);
      if (!members) return item;
      return andThen(
        sorter.sort(
          members.map((member) => traverser.at(member)),
          frame,
        ),
        (sorted) => (item instanceof ItemMap ? new ItemMap(itemsOf(sorted) as Entry[]) : itemsOf(sorted)),
      );
    }),
  );
}

export const ORDER_STEPS = {
  order: {
    signatures: NO_ARGUMENTS,
    takesScope: true,
    modulators: { by: Infinity },
    traits: Trait.stateful,
    compile: order,
  },
} satisfies Partial<StepTable>;
