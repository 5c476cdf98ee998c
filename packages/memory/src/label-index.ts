import { pageOf } from '@edgewise/core/storage';
import { Map as PersistentMap } from 'immutable';
import { PageTable, type PageType } from './page-table.js';
import { firstWhere } from './search.js';

/** The ids of one page that have a label, ascending. */
const ID_PAGE: PageType<number[]> = { empty: () => [], copy: (ids) => ids.slice() };

const PAGES_PER_BATCH = 8;

/** Which elements have which label. Every element is also under the label `undefined`. */
export class LabelIndex {
  #tables: PersistentMap<string | undefined, PageTable<number[]>>;
  /** The tables that this index has made or forked. */
  #owned: Map<string | undefined, PageTable<number[]>> | undefined;

  constructor(tables = PersistentMap<string | undefined, PageTable<number[]>>()) {
    this.#tables = tables;
  }

  fork(): LabelIndex {
    return new LabelIndex(this.#tables);
  }

  *scan(label: string | undefined): Generator<readonly number[], void> {
    const table = this.#tables.get(label);
    if (!table) return;
    const { numbers } = table;
    for (let start = 0; start < numbers.length; start += PAGES_PER_BATCH) {
      const pages = numbers.slice(start, start + PAGES_PER_BATCH).map((number) => table.get(number) ?? []);
      yield ([] as number[]).concat(...pages);
    }
  }

  add(label: string | undefined, id: number): void {
    const ids = this.#edit(label).edit(pageOf(id));
    if (ids.length === 0 || ids[ids.length - 1] < id) ids.push(id);
    else ids.splice(positionOf(ids, id), 0, id);
  }

  remove(label: string | undefined, id: number): void {
    const table = this.#edit(label);
    const ids = table.edit(pageOf(id));
    ids.splice(positionOf(ids, id), 1);
    if (ids.length === 0) table.delete(pageOf(id));
    if (table.isEmpty) {
      this.#tables = this.#tables.delete(label);
      this.#owned?.delete(label);
    }
  }

  #edit(label: string | undefined): PageTable<number[]> {
    let table = this.#owned?.get(label);
    if (!table) {
      table = this.#tables.get(label)?.fork() ?? new PageTable(ID_PAGE);
      this.#tables = this.#tables.set(label, table);
      (this.#owned ??= new Map()).set(label, table);
    }
    return table;
  }
}

function positionOf(ids: readonly number[], id: number): number {
  return firstWhere(0, ids.length, (position) => ids[position] >= id);
}
