import { type EdgeDirection, PAGE_SIZE, pageOf, type Runs, slotOf, yieldIfDue } from '@edgewise/core/storage';
import { EdgesByPage, type PackedEdges } from './edge-changes.js';
import { PageTable, type PageType } from './page-table.js';
import { applyChanges, type Combine, listOf } from './runs.js';

interface RunPage {
  readonly slots: Runs[];
  /** The degrees that were counted last, and for which label. Counting has to visit every run. */
  counted: { readonly label: string | undefined; readonly degrees: readonly number[] } | undefined;
}

const NO_RUNS: Runs = [];

const RUN_PAGE: PageType<RunPage> = {
  empty: () => ({ slots: new Array<Runs>(PAGE_SIZE).fill(NO_RUNS), counted: undefined }),
  copy: ({ slots }) => ({ slots: slots.slice(), counted: undefined }),
};

const NO_EDGES = RUN_PAGE.empty();

/** The edges of every vertex in one direction. */
export class Adjacency {
  readonly #direction: EdgeDirection;
  readonly #pages: PageTable<RunPage>;

  constructor(direction: EdgeDirection, pages = new PageTable(RUN_PAGE)) {
    this.#direction = direction;
    this.#pages = pages;
  }

  fork(): Adjacency {
    return new Adjacency(this.#direction, this.#pages.fork());
  }

  runs(ids: readonly number[]): Runs[] {
    const lists = new Array<Runs>(ids.length);
    for (let i = 0; i < ids.length; i++)
      lists[i] = (this.#pages.get(pageOf(ids[i])) ?? NO_EDGES).slots[slotOf(ids[i])];
    return lists;
  }

  degrees(ids: readonly number[], labels: readonly string[] | undefined): number[] {
    if (ids.length < PAGE_SIZE || (labels && labels.length !== 1))
      return this.runs(ids).map((runs) => degreeOf(runs, labels));
    const label = labels?.[0];
    const degrees = new Array<number>(ids.length);
    for (let i = 0; i < ids.length; i++) {
      const page = this.#pages.get(pageOf(ids[i])) ?? NO_EDGES;
      if (!page.counted || page.counted.label !== label) {
        page.counted = { label, degrees: page.slots.map((runs) => degreeOf(runs, labels)) };
      }
      degrees[i] = page.counted.degrees[slotOf(ids[i])];
    }
    return degrees;
  }

  /** Adds or removes edges. They are grouped by vertex first, so each list is rewritten once. */
  async change(batches: readonly PackedEdges[], combine: Combine): Promise<void> {
    const grouped = await EdgesByPage.of(batches, this.#direction);
    for (const number of grouped.numbers) {
      const page = this.#pages.edit(number);
      const { slots } = page;
      page.counted = undefined;
      grouped.eachRun(number, (slot, run) => (slots[slot] = applyChanges(slots[slot], run, combine)));
      if (slots.every((runs) => listOf(runs).length === 0)) this.#pages.delete(number);
      const pause = yieldIfDue();
      if (pause) await pause;
    }
  }
}

function degreeOf(runs: Runs, labels: readonly string[] | undefined): number {
  let degree = 0;
  for (const { label, edges } of listOf(runs)) {
    if (labels === undefined || label === labels[0] || labels.includes(label)) degree += edges.length;
  }
  return degree;
}
