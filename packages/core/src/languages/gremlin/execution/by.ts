import { andThen, mapSequentially, type MaybePromise } from '../../../runtime/maybe-promise.js';
import { Column, type Token } from '../builder/tokens.js';
import { Entry, type Item, ItemMap, ItemPath, ItemSet } from '../items/item.js';
import { isToken, itemArgument, wrongArgument } from '../tree/arguments.js';
import { type Argument, Child, modulatorsOf, type Step } from '../tree/step.js';
import { firstResults } from './children.js';
import type { TraversalCompiler } from './compiler.js';
import { readToken, readValues, wrongInput } from './elements.js';
import type { Frame } from './frame.js';
import type { Evaluator } from './stage.js';
import { itemsOf, type Traverser, type TraverserBatch } from './traverser.js';

/** One item for each traverser, or `undefined` where there is none. */
export type ItemColumn = readonly (Item | undefined)[];

export function columnOf(step: string, item: Item, column: Token): Item {
  const wantsKeys = column === Column.keys;
  if (item instanceof Entry) return wantsKeys ? item.key : item.value;
  if (item instanceof ItemPath)
    return wantsKeys ? item.labels.map((labels) => new ItemSet(labels)) : item.objects;
  if (!(item instanceof ItemMap)) throw wrongInput(step, 'maps, entries and paths', item);
  const entries = item.entries();
  return wantsKeys ? new ItemSet(entries.map(({ key }) => key)) : entries.map(({ value }) => value);
}

/** What a key, a token or a traversal gives for each traverser. Without one, that is its item. */
export function selector(compiler: TraversalCompiler, given: Argument | undefined, step = 'by'): Evaluator {
  const { run } = compiler;
  if (given === undefined) return itemsOf;
  if (typeof given === 'string') return (batch) => readValues(run, step, batch, given);
  if (given instanceof Child) return firstResults(compiler, given.steps);
  if (isToken(given, 'T')) return (batch) => readToken(run, step, batch, given);
  if (isToken(given, 'Column')) return (batch) => batch.map(({ item }) => columnOf(step, item, given));
  throw wrongArgument({ name: step }, 'a key, a token or a traversal', given);
}

/** An argument that is either a value, or a traversal whose first result is the value. */
export function operand(
  step: { readonly name: string },
  compiler: TraversalCompiler,
  given: Argument,
): Evaluator {
  if (given instanceof Child) return firstResults(compiler, given.steps);
  const item = itemArgument(step, given);
  return (batch) => batch.map(() => item);
}

/** The evaluator of one `by()`. */
export function byEvaluator(compiler: TraversalCompiler, args: readonly Argument[] = []): Evaluator {
  if (args.length > 1) throw wrongArgument({ name: 'by' }, 'a second argument only after order()', args[1]);
  const evaluate = selector(compiler, args.at(0));
  if (!compiler.run.settings.strategies?.has('ProductiveByStrategy')) return evaluate;
  return (batch, frame) => andThen(evaluate(batch, frame), (items) => items.map((item) => item ?? null));
}

/** The evaluator of a step's first `by()`. */
export function onlyBy(compiler: TraversalCompiler, step: Step): Evaluator {
  return byEvaluator(compiler, modulatorsOf(step, 'by').at(0)?.args);
}

/** Evaluates for other items than those that the traversers hold, and leaves gaps as they are. */
export function evaluateAt(
  evaluate: Evaluator,
  batch: TraverserBatch,
  items: ItemColumn,
  frame: Frame,
): MaybePromise<ItemColumn> {
  if (evaluate === itemsOf) return items;
  const moved: Traverser[] = [];
  items.forEach((item, i) => item !== undefined && moved.push(batch[i].at(item)));
  if (moved.length === 0) return items;
  return andThen(evaluate(moved, frame), (results) => {
    let next = 0;
    return items.map((item) => (item === undefined ? undefined : results[next++]));
  });
}

/** The `by()` modulators of a step, which are used in turn, and again from the first. */
export class ByRing {
  readonly #evaluators: readonly Evaluator[];

  constructor(compiler: TraversalCompiler, step: Step) {
    const evaluators = modulatorsOf(step, 'by').map(({ args }) => byEvaluator(compiler, args));
    this.#evaluators = evaluators.length > 0 ? evaluators : [itemsOf];
  }

  at(position: number): Evaluator {
    return this.#evaluators[position % this.#evaluators.length];
  }

  /** Puts each column of items through its `by()`. */
  apply(batch: TraverserBatch, columns: readonly ItemColumn[], frame: Frame): MaybePromise<ItemColumn[]> {
    let position = 0;
    return mapSequentially(columns, (column) => evaluateAt(this.at(position++), batch, column, frame));
  }
}

/** For each traverser, makes something of its items in all columns, unless one is missing. */
export function combineColumns<R>(
  batch: TraverserBatch,
  columns: readonly ItemColumn[],
  make: (row: Item[]) => R,
): (R | undefined)[] {
  return batch.map((_, i) => {
    const row = columns.map((column) => column[i]);
    return row.includes(undefined) ? undefined : make(row as Item[]);
  });
}

/** Leaves out the keys that have no value. */
export function mapOf(keys: readonly Item[], values: ItemColumn): ItemMap {
  const map = new ItemMap();
  values.forEach((value, i) => value !== undefined && map.set(keys[i], value));
  return map;
}
