import { PAGE_SIZE, pageOf, slotOf } from '@edgewise/core/storage';
import { Map as PersistentMap } from 'immutable';
import { PageTable, type PageType } from './page-table.js';

/** A word is small enough to stay a small integer in every JavaScript engine. */
const WORD_BITS = 16;

/** A bit for each id of a page, in words. */
type Bits = number[];

const BIT_PAGE: PageType<Bits> = {
  empty: () => new Array<number>(PAGE_SIZE / WORD_BITS).fill(0),
  copy: (bits) => bits.slice(),
};

const PAGES_PER_BATCH = 8;

/** Which elements have which label. Every element is also under the label `undefined`. */
export class LabelIndex {
  #tables: PersistentMap<string | undefined, PageTable<Bits>>;
  /** The tables that this index has made or forked. */
  #owned: Map<string | undefined, PageTable<Bits>> | undefined;

  constructor(tables = PersistentMap<string | undefined, PageTable<Bits>>()) {
    this.#tables = tables;
  }

  fork(): LabelIndex {
    return new LabelIndex(this.#tables);
  }

  *scan(label: string | undefined): Generator<readonly number[], void> {
    const table = this.#tables.get(label);
    if (!table) return;
    const { numbers } = table;
    // The first batch is small, as a query may want no more.
    for (let start = 0, end = 1; start < numbers.length; start = end, end += PAGES_PER_BATCH) {
      yield idsIn(table, numbers.slice(start, end));
    }
  }

  add(label: string | undefined, ids: readonly number[]): void {
    const table = this.#edit(label);
    for (const id of ids) table.edit(pageOf(id))[wordOf(id)] |= bitOf(id);
  }

  remove(label: string | undefined, ids: readonly number[]): void {
    const table = this.#edit(label);
    for (const id of ids) {
      const bits = table.edit(pageOf(id));
      bits[wordOf(id)] &= ~bitOf(id);
      if (bits.every((word) => word === 0)) table.delete(pageOf(id));
    }
    if (!table.isEmpty) return;
    this.#tables = this.#tables.delete(label);
    this.#owned?.delete(label);
  }

  #edit(label: string | undefined): PageTable<Bits> {
    let table = this.#owned?.get(label);
    if (!table) {
      table = this.#tables.get(label)?.fork() ?? new PageTable(BIT_PAGE);
      this.#tables = this.#tables.set(label, table);
      (this.#owned ??= new Map()).set(label, table);
    }
    return table;
  }
}

function wordOf(id: number): number {
  return slotOf(id) >> 4;
}

function bitOf(id: number): number {
  return 1 << (id & (WORD_BITS - 1));
}

function idsIn(table: PageTable<Bits>, numbers: readonly number[]): number[] {
  const ids = new Array<number>(numbers.length * PAGE_SIZE);
  let size = 0;
  for (const number of numbers) {
    const bits = table.get(number) ?? [];
    for (let i = 0; i < bits.length; i++) {
      for (let word = bits[i], id = number * PAGE_SIZE + i * WORD_BITS; word !== 0; word >>= 1, id++) {
        if (word & 1) ids[size++] = id;
      }
    }
  }
  ids.length = size;
  return ids;
}
