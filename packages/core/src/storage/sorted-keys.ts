import { partitionPoint } from '../runtime/binary-search.js';

const MANY_KEYS = 8192;

/** So many passes over the keys cost about as much as sorting them. */
const MOST_PICKS = 16;

/**
 * A growing set of strings that sorts only when it is read. It keeps sorted runs of falling length, so
 * additions and range reads may take turns without either sorting everything again.
 */
export class SortedKeys {
  readonly #runs: string[][] = [];
  #unsorted: string[] = [];
  #picks = 0;

  /** Adds a key that is not there yet. */
  add(key: string): void {
    this.#unsorted.push(key);
  }

  /** The keys from `from` up to, but without, `to`. */
  *between(from: string, to: string, reverse: boolean): Generator<string, void> {
    const parts = this.#runsFor(from, to).map((run) => ({
      run,
      start: partitionPoint(0, run.length, (i) => run[i] < from),
      end: partitionPoint(0, run.length, (i) => run[i] < to),
    }));
    for (;;) {
      let best: (typeof parts)[number] | undefined;
      let bestKey = '';
      for (const part of parts) {
        if (part.start >= part.end) continue;
        const key = part.run[reverse ? part.end - 1 : part.start];
        if (!best || (reverse ? key > bestKey : key < bestKey)) {
          best = part;
          bestKey = key;
        }
      }
      if (!best) return;
      if (reverse) best.end--;
      else best.start++;
      yield bestKey;
    }
  }

  /** A few narrow reads amid very many additions pick out their keys, rather than keep the thread to sort all. */
  #runsFor(from: string, to: string): readonly string[][] {
    if (this.#unsorted.length > MANY_KEYS && this.#picks++ < MOST_PICKS) {
      const picked = this.#unsorted.filter((key) => key >= from && key < to);
      if (picked.length <= MANY_KEYS) return [...this.#runs, picked.sort()];
    }
    this.#sort();
    return this.#runs;
  }

  #sort(): void {
    if (this.#unsorted.length === 0) return;
    let run = this.#unsorted;
    this.#unsorted = [];
    this.#picks = 0;
    for (let last = this.#runs.at(-1); last && last.length <= 2 * run.length; last = this.#runs.at(-1)) {
      run = last.concat(run);
      this.#runs.pop();
    }
    this.#runs.push(run.sort());
  }
}
