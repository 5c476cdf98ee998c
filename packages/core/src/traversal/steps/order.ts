import type { MaybePromise } from '../../storage/contract.js';
import { andThen, mapInTurn } from '../../storage/maybe-promise.js';
import { Order } from '../builder/tokens.js';
import { orderItems } from '../items/comparison.js';
import { type Entry, type Item, ItemMap, membersOf } from '../items/item.js';
import { byEvaluator } from '../run/by.js';
import type { Compiler } from '../run/compiler.js';
import type { Frame } from '../run/frame.js';
import { randomOf, shuffled } from '../run/random.js';
import { gathering, inParts, mapping, type Operator } from '../run/stage.js';
import { type Batch, itemsOf, type Traverser } from '../run/traverser.js';
import { isToken } from '../tree/arguments.js';
import { modulatorsOf, type Step } from '../tree/step.js';

type Sorter = (all: Batch, frame: Frame) => MaybePromise<Traverser[]>;

/** A sort cannot pause, but it can be stopped. */
const COMPARISONS_BETWEEN_CHECKS = 2 ** 16;

/** Sorts stably, and drops the traversers for which a `by()` finds nothing. */
function sorter(step: Step, compiler: Compiler): Sorter {
  const { run } = compiler;
  const given = modulatorsOf(step, 'by').map(({ args }) => args);
  const criteria = (given.length > 0 ? given : [[]]).map((args) => {
    const last = args.at(-1);
    const order = isToken(last, 'Order') ? last : undefined;
    return { evaluate: byEvaluator(compiler, order ? args.slice(0, -1) : args), order };
  });
  // What follows a shuffle never decides, and what comes before it leaves its ties in random order.
  const shuffleAt = criteria.findIndex(({ order }) => order === Order.shuffle);
  const random = shuffleAt < 0 ? undefined : randomOf(run.settings);
  const signs = criteria.slice(0, random && shuffleAt).map(({ order }) => (order === Order.desc ? -1 : 1));

  function sorted(all: Batch, columns: readonly (readonly (Item | undefined)[])[]): Traverser[] {
    const positions = all.map((_, i) => i).filter((i) => columns.every((column) => column[i] !== undefined));
    let comparisons = 0;
    const compare = (a: number, b: number): number => {
      if (++comparisons % COMPARISONS_BETWEEN_CHECKS === 0) run.check();
      for (let c = 0; c < signs.length; c++) {
        const result = orderItems(columns[c][a] ?? null, columns[c][b] ?? null);
        if (result !== 0) return signs[c] * result;
      }
      return 0;
    };
    return (random ? shuffled(positions, random) : positions).sort(compare).map((i) => all[i]);
  }

  return (all, frame) => {
    const reading = mapInTurn(criteria, ({ evaluate }) => {
      const column: (Item | undefined)[] = [];
      const append = (items: readonly (Item | undefined)[]): boolean => column.push(...items) > 0;
      return andThen(
        inParts(run, all, (part) => andThen(evaluate(part, frame), append)),
        () => column,
      );
    });
    return andThen(reading, (columns) => sorted(all, columns));
  };
}

export function order(step: Step, compiler: Compiler): Operator {
  const sort = sorter(step, compiler);
  if (!step.isLocal) return gathering(compiler.run, sort);
  return mapping((batch, frame) =>
    mapInTurn(batch, (traverser): MaybePromise<Item> => {
      const { item } = traverser;
      const members = item instanceof ItemMap ? item.entries() : membersOf(item);
      if (!members) return item;
      return andThen(
        sort(
          members.map((member) => traverser.at(member)),
          frame,
        ),
        (sorted) => (item instanceof ItemMap ? new ItemMap(itemsOf(sorted) as Entry[]) : itemsOf(sorted)),
      );
    }),
  );
}
