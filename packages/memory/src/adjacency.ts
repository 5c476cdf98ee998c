import {
  compareStrings,
  type EdgeColumns,
  type EdgeDirection,
  PAGE_SIZE,
  pageOf,
  yieldIfDue,
} from '@edgewise/core/storage';
import { PageTable, type PageType } from './page-table.js';
import { applyChanges, type Combine, type Runs } from './runs.js';

const NO_RUNS: Runs = [];

const RUN_PAGE: PageType<Runs[]> = {
  empty: () => new Array<Runs>(PAGE_SIZE).fill(NO_RUNS),
  copy: (page) => page.slice(),
};

const NO_EDGES = RUN_PAGE.empty();

/** The edges of one page's vertices that are to be added or removed, as columns. */
interface PageChanges {
  readonly slots: number[];
  readonly labels: string[];
  readonly others: number[];
  readonly edges: number[];
}

/** The edges of every vertex in one direction. */
export class Adjacency {
  readonly #direction: EdgeDirection;
  readonly #pages: PageTable<Runs[]>;

  constructor(direction: EdgeDirection, pages = new PageTable(RUN_PAGE)) {
    this.#direction = direction;
    this.#pages = pages;
  }

  fork(): Adjacency {
    return new Adjacency(this.#direction, this.#pages.fork());
  }

  runs(ids: readonly number[]): Runs[] {
    const lists = new Array<Runs>(ids.length);
    for (let i = 0; i < ids.length; i++) {
      const number = pageOf(ids[i]);
      lists[i] = (this.#pages.get(number) ?? NO_EDGES)[ids[i] - number * PAGE_SIZE];
    }
    return lists;
  }

  /** Adds or removes edges. They are grouped by vertex first, so each list is rewritten once. */
  async change(batches: readonly EdgeColumns[], combine: Combine): Promise<void> {
    const byPage = new Map<number, PageChanges>();
    for (const batch of batches) {
      this.#group(batch, byPage);
      await yieldIfDue();
    }
    for (const [number, changes] of byPage) {
      const page = this.#pages.edit(number);
      changePage(page, changes, combine);
      if (page.every((runs) => runs.length === 0)) this.#pages.delete(number);
      byPage.delete(number);
      await yieldIfDue();
    }
  }

  #group({ ids, labels, sources, targets }: EdgeColumns, byPage: Map<number, PageChanges>): void {
    const [vertices, others] = this.#direction === 'out' ? [sources, targets] : [targets, sources];
    for (let i = 0; i < ids.length; i++) {
      const number = pageOf(vertices[i]);
      let changes = byPage.get(number);
      if (!changes) byPage.set(number, (changes = { slots: [], labels: [], others: [], edges: [] }));
      changes.slots.push(vertices[i] - number * PAGE_SIZE);
      changes.labels.push(labels[i]);
      changes.others.push(others[i]);
      changes.edges.push(ids[i]);
    }
  }
}

function changePage(page: Runs[], { slots, labels, others, edges }: PageChanges, combine: Combine): void {
  const bySlot = new Map<number, number[]>();
  slots.forEach((slot, row) => bySlot.get(slot)?.push(row) ?? bySlot.set(slot, [row]));
  const compare = (a: number, b: number): number =>
    compareStrings(labels[a], labels[b]) || others[a] - others[b] || edges[a] - edges[b];

  for (const [slot, rows] of bySlot) {
    rows.sort(compare);
    for (let start = 0, end = 0; start < rows.length; start = end) {
      const label = labels[rows[start]];
      while (end < rows.length && labels[rows[end]] === label) end++;
      const run = { label, others: pick(others, rows, start, end), edges: pick(edges, rows, start, end) };
      page[slot] = applyChanges(page[slot], run, combine);
    }
  }
}

function pick(column: readonly number[], rows: readonly number[], start: number, end: number): number[] {
  const picked = new Array<number>(end - start);
  for (let i = start; i < end; i++) picked[i - start] = column[rows[i]];
  return picked;
}
