import type { MaybePromise } from '../../../runtime/maybe-promise.js';
import { Pop, type Token } from '../builder/tokens.js';
import { isList, type Item, ItemMap, ItemSet, ItemTree } from '../items/item.js';
import type { Accumulator } from '../tree/settings.js';
import type { Traverser } from './traverser.js';

/** The named values that all traversers of a run share. Steps add to the collections among them in place. */
export class SideEffects {
  readonly values = new Map<string, Item>();
  /** Work that brings a value up to date. It waits until the value may be read. */
  readonly pending = new Set<() => MaybePromise<unknown>>();

  constructor(given: ReadonlyMap<string, Accumulator> | undefined) {
    for (const [name, { initial }] of given ?? []) this.values.set(name, copyOf(initial));
  }

  /** Makes sure that a side effect exists. */
  declare(name: string, initial: Item): void {
    if (!this.values.has(name)) this.values.set(name, initial);
  }

  flush(): MaybePromise<void> {
    return this.pending.size > 0 ? this.#flushAll() : undefined;
  }

  /** What a name stands for: a key of the traverser's map, else a side effect, else a step label. */
  lookUp(traverser: Traverser, name: Item, pop: Token = Pop.last): Item | undefined {
    const inMap = traverser.item instanceof ItemMap ? traverser.item.get(name) : undefined;
    if (inMap !== undefined || typeof name !== 'string') return inMap;
    if (this.values.has(name)) return this.values.get(name);
    if (pop === Pop.last) return traverser.last(name);
    const items = traverser.all(name);
    if (items.length === 0) return undefined;
    return pop === Pop.first || (pop === Pop.mixed && items.length === 1) ? items[0] : items;
  }

  async #flushAll(): Promise<void> {
    const works = [...this.pending];
    this.pending.clear();
    for (const work of works) await work();
  }
}

function copyOf(item: Item): Item {
  if (isList(item)) return item.slice();
  if (item instanceof ItemSet) return new ItemSet(item.items());
  if (!(item instanceof ItemMap)) return item;
  return item instanceof ItemTree ? new ItemTree(item.entries()) : new ItemMap(item.entries());
}
