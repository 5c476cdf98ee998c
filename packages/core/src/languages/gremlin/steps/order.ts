import { MemoryReservation } from '../../../engine/execution/run.js';
import { andThen, mapSequentially, type MaybePromise } from '../../../runtime/maybe-promise.js';
import { Order } from '../builder/tokens.js';
import { byEvaluator, type Found } from '../execution/by.js';
import type { Compiler } from '../execution/compiler.js';
import type { Frame } from '../execution/frame.js';
import { randomOf, shuffled } from '../execution/random.js';
import {
  type Evaluator,
  gathering,
  inParts,
  mapping,
  sizeOfBatch,
  type StepOperator,
} from '../execution/stage.js';
import type { TraversalRun } from '../execution/traversal-run.js';
import { type Batch, itemsOf, type Traverser } from '../execution/traverser.js';
import { orderItems } from '../items/comparison.js';
import { type Entry, type Item, ItemMap, membersOf } from '../items/item.js';
import { isToken } from '../tree/arguments.js';
import { NO_ARGUMENTS } from '../tree/signatures.js';
import { modulatorsOf, type Step } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { StepTable } from './descriptor.js';

/** For each `by()`, what it finds for each traverser. */
type Columns = readonly Found[];

/** A sort cannot pause, but it can be stopped. */
const COMPARISONS_BETWEEN_CHECKS = 2 ** 16;

/** The order that the `by()` modulators of a step ask for. */
class Sorter {
  readonly #run: TraversalRun;
  readonly #evaluators: readonly Evaluator[];
  readonly #signs: readonly number[];
  readonly #random: (() => number) | undefined;
  #comparisons = 0;

  constructor(step: Step, compiler: Compiler) {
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
    this.#signs = criteria
      .slice(0, this.#random && shuffleAt)
      .map(({ order }) => (order === Order.desc ? -1 : 1));
  }

  columnsOf(all: Batch, frame: Frame): MaybePromise<Columns> {
    return mapSequentially(this.#evaluators, (evaluate) => {
      const column: (Item | undefined)[] = [];
      const append = (items: Found): boolean => column.push(...items) > 0;
      return andThen(
        inParts(this.#run, all, (part) => andThen(evaluate(part, frame), append)),
        () => column,
      );
    });
  }

  compare(left: Columns, a: number, right: Columns, b: number): number {
    if (++this.#comparisons % COMPARISONS_BETWEEN_CHECKS === 0) this.#run.check();
    const signs = this.#signs;
    for (let c = 0; c < signs.length; c++) {
      const result = orderItems(left[c][a] ?? null, right[c][b] ?? null);
      if (result !== 0) return signs[c] * result;
    }
    return 0;
  }

  /** Sorts positions stably, and drops those for which a `by()` has found nothing. */
  rank(columns: Columns): number[] {
    const positions = columns[0]
      .map((_, i) => i)
      .filter((i) => columns.every((column) => column[i] !== undefined));
    return (this.#random ? shuffled(positions, this.#random) : positions).sort((a, b) =>
      this.compare(columns, a, columns, b),
    );
  }

  sort(all: Batch, frame: Frame): MaybePromise<Traverser[]> {
    return andThen(this.columnsOf(all, frame), (columns) => this.rank(columns).map((i) => all[i]));
  }
}

/** Emits the first traversers of the order, and between two batches holds at most twice as many. */
function leading(run: TraversalRun, sorter: Sorter, amount: number): StepOperator {
  return (emit, frame) => {
    const reservation = new MemoryReservation(run);
    let kept: Traverser[] = [];
    let keys: (Item | undefined)[][] = [];
    /** Whether the first `amount` that are kept are in order, so that the last of them is the one to beat. */
    let isFull = false;

    function trim(): void {
      const best = sorter.rank(keys).slice(0, amount);
      kept = best.map((i) => kept[i]);
      keys = keys.map((column) => best.map((i) => column[i]));
      isFull = best.length === amount;
      reservation.release();
      if (kept.length > 0) reservation.add(sizeOfBatch(kept));
    }

    function take(batch: Batch, columns: Columns): boolean {
      if (keys.length === 0) keys = columns.map(() => []);
      const before = kept.length;
      for (let i = 0; i < batch.length; i++) {
        if (isFull && sorter.compare(columns, i, keys, amount - 1) >= 0) continue;
        kept.push(batch[i]);
        for (let c = 0; c < columns.length; c++) keys[c].push(columns[c][i]);
      }
      if (kept.length > 2 * amount) trim();
      else if (kept.length > before) reservation.add(sizeOfBatch(kept.slice(before)));
      return true;
    }

    return {
      push: (batch) => andThen(sorter.columnsOf(batch, frame), (columns) => take(batch, columns)),
      end() {
        if (kept.length === 0) return undefined;
        trim();
        return andThen(inParts(run, kept, emit), () => reservation.release());
      },
    };
  };
}

function order(step: Step, compiler: Compiler): StepOperator {
  const { run } = compiler;
  const sorter = new Sorter(step, compiler);
  if (step.top !== undefined) return leading(run, sorter, step.top);
  if (!step.isLocal) return gathering(run, (all, frame) => sorter.sort(all, frame));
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
