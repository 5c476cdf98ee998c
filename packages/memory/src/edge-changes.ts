// Sorts edges that are to be added or removed into the order of the adjacency lists. There may be millions, so
// they lie in typed arrays, which the garbage collector need not look into.
import {
  compareStrings,
  type EdgeColumns,
  type EdgeDirection,
  mergeSort,
  type NeighborRun,
  PAGE_SIZE,
  pageOf,
  slotOf,
  yieldIfDue,
} from '@edgewise/core/storage';

type Ids = Int32Array | Float64Array;

/** Edges as columns, with one label for all where they agree. */
export interface PackedEdges {
  readonly ids: ArrayLike<number>;
  readonly sources: ArrayLike<number>;
  readonly targets: ArrayLike<number>;
  readonly labels: readonly string[];
  /** Whether some id needs more than 31 bits. */
  readonly isWide: boolean;
}

/** A typed array of fewer numbers than this takes more room than a plain one. */
const FEW = 64;

/** Up to this length, sorting by insertion is quickest. */
const SHORT_LIST = 32;

/** The edges of a page with more than this many are sorted ahead, with pauses. */
const CROWDED = 2 ** 16;

export function packed({ ids, sources, targets, labels }: EdgeColumns): PackedEdges {
  const isWide = [ids, sources, targets].some((column) => column.some((id) => id > 0x7fffffff));
  const pack = (column: readonly number[]): ArrayLike<number> =>
    isWide || column.length < FEW ? column : new Int32Array(column);
  const isUniform = labels.every((label) => label === labels[0]);
  return {
    ids: pack(ids),
    sources: pack(sources),
    targets: pack(targets),
    labels: isUniform ? [labels[0]] : labels,
    isWide,
  };
}

/** Edges grouped by the page of their vertex in one direction. */
export class EdgesByPage {
  /** The numbers of the pages that have edges. */
  readonly numbers: number[] = [];
  /** By page number: where its edges end, and how many they are. */
  readonly #ends: number[] = [];
  readonly #sizes: (number | undefined)[] = [];
  readonly #labels: readonly string[];
  readonly #slots: Uint8Array;
  readonly #labelRanks: Int32Array;
  readonly #others: Ids;
  readonly #edges: Ids;
  /** By page number: the sorted rows of the crowded pages. */
  readonly #sortedAhead = new Map<number, Int32Array>();

  private constructor(batches: readonly PackedEdges[]) {
    const size = batches.reduce((sum, { ids }) => sum + ids.length, 0);
    const Ids = batches.some(({ isWide }) => isWide) ? Float64Array : Int32Array;
    this.#labels = [...new Set(batches.flatMap(({ labels }) => [...new Set(labels)]))].sort(compareStrings);
    this.#slots = new Uint8Array(size);
    this.#labelRanks = new Int32Array(this.#labels.length > 1 ? size : 0);
    this.#others = new Ids(size);
    this.#edges = new Ids(size);
  }

  static async of(batches: readonly PackedEdges[], direction: EdgeDirection): Promise<EdgesByPage> {
    const grouped = new EdgesByPage(batches);
    const [near, far] =
      direction === 'out' ? (['sources', 'targets'] as const) : (['targets', 'sources'] as const);
    for (const batch of batches) grouped.#count(batch[near]);
    let start = 0;
    for (const number of grouped.numbers) {
      grouped.#ends[number] = start;
      start += grouped.#sizes[number] ?? 0;
    }
    const ranks = new Map(grouped.#labels.map((label, rank) => [label, rank]));
    for (const batch of batches) {
      grouped.#place(batch, batch[near], batch[far], ranks);
      const pause = yieldIfDue();
      if (pause) await pause;
    }
    for (const number of grouped.numbers) {
      if ((grouped.#sizes[number] ?? 0) > CROWDED) await grouped.#sortAhead(number);
    }
    return grouped;
  }

  /** Hands over the edges of each vertex of a page, a run for each label. */
  eachRun(number: number, take: (slot: number, run: NeighborRun) => void): void {
    const sorted = this.#sortedAhead.get(number);
    const rows = sorted ?? this.#rowsBySlot(number);
    const slots = this.#slots;
    for (let start = 0, end = 0; start < rows.length; start = end) {
      const slot = slots[rows[start]];
      while (end < rows.length && slots[rows[end]] === slot) end++;
      if (!sorted) this.#sort(rows, start, end);
      for (let from = start, to = start; from < end; from = to) {
        const rank = this.#rankAt(rows[from]);
        while (to < end && this.#rankAt(rows[to]) === rank) to++;
        take(slot, {
          label: this.#labels[rank],
          others: pick(this.#others, rows, from, to),
          edges: pick(this.#edges, rows, from, to),
        });
      }
    }
  }

  #count(vertices: ArrayLike<number>): void {
    const sizes = this.#sizes;
    for (let i = 0; i < vertices.length; i++) {
      const number = pageOf(vertices[i]);
      const size = sizes[number];
      if (size === undefined) this.numbers.push(number);
      sizes[number] = (size ?? 0) + 1;
    }
  }

  #place(
    { ids, labels }: PackedEdges,
    vertices: ArrayLike<number>,
    others: ArrayLike<number>,
    ranks: Map<string, number>,
  ): void {
    for (let i = 0; i < ids.length; i++) {
      const row = this.#ends[pageOf(vertices[i])]++;
      this.#slots[row] = slotOf(vertices[i]);
      this.#others[row] = others[i];
      this.#edges[row] = ids[i];
      if (ranks.size > 1) this.#labelRanks[row] = ranks.get(labels[labels.length > 1 ? i : 0]) ?? 0;
    }
  }

  #rankAt(row: number): number {
    return this.#labelRanks.length > 0 ? this.#labelRanks[row] : 0;
  }

  async #sortAhead(number: number): Promise<void> {
    const compare = (a: number, b: number): number => this.#slots[a] - this.#slots[b] || this.#compare(a, b);
    this.#sortedAhead.set(
      number,
      new Int32Array(await mergeSort(Array.from(this.#rowsBySlot(number)), compare)),
    );
  }

  #rowsBySlot(number: number): Int32Array {
    const end = this.#ends[number];
    const start = end - (this.#sizes[number] ?? 0);
    const rows = new Int32Array(end - start);
    if (rows.length === 1) return rows.fill(start);
    const places = new Array<number>(PAGE_SIZE + 1).fill(0);
    for (let row = start; row < end; row++) places[this.#slots[row] + 1]++;
    for (let slot = 1; slot < PAGE_SIZE; slot++) places[slot] += places[slot - 1];
    for (let row = start; row < end; row++) rows[places[this.#slots[row]]++] = row;
    return rows;
  }

  #compare(a: number, b: number): number {
    return (
      this.#rankAt(a) - this.#rankAt(b) ||
      this.#others[a] - this.#others[b] ||
      this.#edges[a] - this.#edges[b]
    );
  }

  #sort(rows: Int32Array, start: number, end: number): void {
    if (end - start > SHORT_LIST) {
      rows.subarray(start, end).sort((a, b) => this.#compare(a, b));
      return;
    }
    for (let i = start + 1; i < end; i++) {
      const row = rows[i];
      let j = i;
      for (; j > start && this.#compare(rows[j - 1], row) > 0; j--) rows[j] = rows[j - 1];
      rows[j] = row;
    }
  }
}

function pick(column: Ids, rows: Int32Array, start: number, end: number): number[] {
  const picked = new Array<number>(end - start);
  for (let i = start; i < end; i++) picked[i - start] = column[rows[i]];
  return picked;
}
