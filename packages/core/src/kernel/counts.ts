// How many elements have each label and each property key. Each count is an entry of its own, whose key is the
// topic and the name, and whose value is the count and the name. So that a small commit need not rewrite
// entries, the header gathers what is to be added to them, until that is too much.
import { sha256 } from '@noble/hashes/sha2.js';
import { StorageError } from '../errors/errors.js';
import { andThen, type MaybePromise } from '../runtime/maybe-promise.js';
import { batchesOf } from '../storage/cursors.js';
import {
  fromUtf8,
  keyIn,
  prefixRange,
  readWhole,
  Space,
  SPACE_LENGTH,
  toUtf8,
  WHOLE_LENGTH,
  writeWhole,
} from '../storage/keyspace.js';
import type { View } from '../storage/view.js';
import { compareStrings } from '../values/strings.js';
import type { Changes, ElementStates } from './changes.js';

/** What is counted: the labels of vertices, the labels of edges, or the property keys of both. */
export type Topic = 'vertex' | 'edge' | 'key';

const TOPICS: readonly Topic[] = ['vertex', 'edge', 'key'];

/** A name with more bytes than this is followed by its hash, instead of its end. */
const MAX_NAME_BYTES = 200;

/** The most characters that the recent counts take in the header. */
const MAX_RECENT_LENGTH = 512;

type Deltas = Record<Topic, Map<string, number>>;

/** The recent counts are a JSON list of these. */
type Delta = [topic: Topic, name: string, amount: number];

/** What a commit must write: the header's recent counts, and entries. */
export interface PendingCounts {
  readonly recentCounts: string;
  readonly keys: Uint8Array[];
  readonly values: (Uint8Array | null)[];
}

/** The stored counts, and what a transaction has added to them. */
export class Counts {
  readonly #view: View;
  readonly #recentCounts: string;
  #parsed: Deltas | undefined;

  constructor(view: View, recentCounts = '') {
    this.#view = view;
    this.#recentCounts = recentCounts;
  }

  get #deltas(): Deltas {
    return (this.#parsed ??= parseDeltas(this.#recentCounts));
  }

  of(topic: Topic, name: string): MaybePromise<number> {
    const delta = this.#deltas[topic].get(name) ?? 0;
    return andThen(this.#view.entries([countKey(topic, toUtf8(name))]), ([entry]) => countIn(entry) + delta);
  }

  /** Every name that is in use, in order, with its count. */
  async all(topic: Topic): Promise<Map<string, number>> {
    const counts = new Map(this.#deltas[topic]);
    const range = prefixRange(countKey(topic, new Uint8Array()));
    for await (const { values } of batchesOf(this.#view.scanEntries([range], false))) {
      for (const entry of values) addTo(counts, fromUtf8(entry.subarray(WHOLE_LENGTH)), countIn(entry));
    }
    return new Map([...counts].filter(([, count]) => count !== 0).sort(([a], [b]) => compareStrings(a, b)));
  }

  follow({ kind, before, after }: Changes): void {
    const deltas = this.#deltas;
    const count = (states: ElementStates | undefined, sign: number): void => {
      if (!states) return;
      countNames(deltas[kind], states.labels, sign);
      countNames(
        deltas.key,
        states.properties.map(({ keys }) => keys),
        sign,
      );
    };
    count(before, -1);
    count(after, 1);
  }

  /**
   * Leaves nothing but what the entries say.
   * @internal
   */
  forgetRecent(): void {
    this.#parsed = parseDeltas('');
  }

  /** Gives a function that brings back the present state. */
  save(): () => void {
    const saved = this.#parsed && copyOf(this.#parsed);
    return () => (this.#parsed = saved);
  }

  /** @internal */
  pending(): MaybePromise<PendingCounts> {
    if (!this.#parsed) return { recentCounts: this.#recentCounts, keys: [], values: [] };
    const deltas: Delta[] = [];
    for (const topic of TOPICS) {
      this.#parsed[topic].forEach((amount, name) => amount !== 0 && deltas.push([topic, name, amount]));
    }
    const recentCounts = JSON.stringify(deltas);
    if (recentCounts.length <= MAX_RECENT_LENGTH) return { recentCounts, keys: [], values: [] };
    const names = deltas.map(([, name]) => toUtf8(name));
    const keys = deltas.map(([topic], i) => countKey(topic, names[i]));
    return andThen(this.#view.entries(keys), (stored) => ({
      recentCounts: '',
      keys,
      values: deltas.map(([, , amount], i) => countEntry(names[i], countIn(stored[i]) + amount)),
    }));
  }
}

function parseDeltas(text: string): Deltas {
  const deltas: Deltas = { vertex: new Map(), edge: new Map(), key: new Map() };
  try {
    for (const delta of text ? (JSON.parse(text) as Delta[]) : []) deltas[delta[0]].set(delta[1], delta[2]);
  } catch (cause) {
    throw new StorageError('CORRUPTED', "The graph's counts of labels and keys are damaged", { cause });
  }
  return deltas;
}

function copyOf(deltas: Deltas): Deltas {
  return { vertex: new Map(deltas.vertex), edge: new Map(deltas.edge), key: new Map(deltas.key) };
}

function addTo(counts: Map<string, number>, name: string, amount: number): void {
  counts.set(name, (counts.get(name) ?? 0) + amount);
}

export function countNames(
  counts: Map<string, number>,
  lists: readonly (readonly string[])[],
  sign: number,
): void {
  // Elements that are written together mostly share one list.
  for (let start = 0, end = 0; start < lists.length; start = end) {
    while (end < lists.length && lists[end] === lists[start]) end++;
    for (const name of lists[start]) addTo(counts, name, sign * (end - start));
  }
}

function countKey(topic: Topic, name: Uint8Array): Uint8Array {
  const rest = name.length > MAX_NAME_BYTES ? [...name.subarray(0, MAX_NAME_BYTES), ...sha256(name)] : name;
  const key = keyIn(Space.counts, new Uint8Array(1 + rest.length));
  key[SPACE_LENGTH] = TOPICS.indexOf(topic);
  key.set(rest, SPACE_LENGTH + 1);
  return key;
}

function countEntry(name: Uint8Array, count: number): Uint8Array | null {
  if (count <= 0) return null;
  const entry = new Uint8Array(WHOLE_LENGTH + name.length);
  writeWhole(entry, 0, count);
  entry.set(name, WHOLE_LENGTH);
  return entry;
}

function countIn(entry: Uint8Array | undefined): number {
  return entry ? readWhole(entry, 0) : 0;
}
