import type { MaybePromise } from '@edgewise/core/storage';
import { packNumbers, unpackNumbers } from '../keys.js';
import { DuplicateVectors } from './duplicate-vectors.js';
import { type Frame, framed, nativeForm } from './frame.js';
import type { Settings } from './settings.js';
import type { NativeIndex, Usearch } from './usearch.js';
import { fingerprint, MEASURES } from './vectors.js';

/** How many vectors are linked between two pauses. */
const LINK_BATCH = 64;
const MAX_STATES = 256;

/** An HNSW graph as it is saved: three sections of bytes. */
export type Image = readonly [frame: Uint8Array, slots: Uint8Array, graph: Uint8Array];

/**
 * Finds candidates for a search. It only grows: each slot holds a vector that an element has had in some
 * state of the graph, committed or not. A reader takes a slot only if its element has that vector in the
 * reader's own state, so one of these serves all snapshots and transactions, and a rollback needs no undoing.
 */
export class Hnsw {
  /** The element in each slot. */
  readonly ids: number[] = [];
  /** They are no part of the image, so whoever saves that must log them. */
  readonly duplicates = new DuplicateVectors();
  /** The fingerprint of the vector in each slot. */
  readonly #prints: number[] = [];
  readonly #usearch: Usearch;
  readonly #settings: Settings;
  readonly #frame: Frame;
  readonly #native: NativeIndex;
  /** The stamps of the latest states of the index whose vectors are all here. */
  readonly #states = new Set<number>();
  /** The last slot of each element, and for each slot the one before it of the same element. */
  readonly #lastSlots = new Map<number, number>();
  readonly #earlierSlots: number[] = [];
  /** A slot for each fingerprint. It is made when first needed, as searches can do without. */
  #slotsByPrint: Map<number, number> | undefined;
  /** The elements that have more than one slot, or are duplicates. */
  readonly #repeated = new Set<number>();
  /** The vectors of the last slots, which have yet to be linked. */
  readonly #waiting: Float32Array[] = [];
  #allowance = 0;

  constructor(usearch: Usearch, settings: Settings, frame: Frame) {
    this.#usearch = usearch;
    this.#settings = settings;
    this.#frame = frame;
    this.#native = usearch.create({
      ...nativeForm(settings, frame),
      connectivity: settings.connections,
      expansion_add: settings.buildBeamWidth,
      expansion_search: settings.beamWidth,
    });
  }

  /** Like {@link save}, it gives `undefined` if there is no room for a temporary file. */
  static async load(
    usearch: Usearch,
    settings: Settings,
    [frame, slots, graph]: Image,
  ): Promise<Hnsw | undefined> {
    const hnsw = new Hnsw(usearch, settings, JSON.parse(new TextDecoder().decode(frame)) as Frame);
    if (!(await usearch.load(hnsw.#native, graph))) return undefined;
    const numbers = unpackNumbers(slots);
    for (let i = 0; i < numbers.length; i += 2) hnsw.#addSlot(numbers[i], numbers[i + 1]);
    return hnsw;
  }

  async save(pause: () => MaybePromise<void>): Promise<Image | undefined> {
    await this.link(pause);
    // Readers may add slots while the file is made, so the slots are those that it turns out to hold.
    const saved = await this.#usearch.save(this.#native);
    if (!saved) return undefined;
    const { bytes, size } = saved;
    const slots = this.ids.slice(0, size).flatMap((id, slot) => [id, this.#prints[slot]]);
    return [new TextEncoder().encode(JSON.stringify(this.#frame)), packNumbers(slots), bytes];
  }

  hasState(stamp: number): boolean {
    return this.#states.has(stamp);
  }

  addState(stamp: number): void {
    this.#states.add(stamp);
    const [oldest] = this.#states;
    if (this.#states.size > MAX_STATES) this.#states.delete(oldest);
  }

  has(id: number, print: number): boolean {
    let slot = this.#lastSlots.get(id) ?? -1;
    while (slot >= 0 && this.#prints[slot] !== print) slot = this.#earlierSlots[slot];
    return slot >= 0 || (this.duplicates.size > 0 && this.duplicates.has(this.#slotWith(print), id));
  }

  /** Whether a slot holds the vector that its element, or a duplicate, has in a state whose vectors are all here. */
  holds(slot: number, id: number, vector: Float32Array): boolean {
    return !this.#repeated.has(id) || this.#prints[slot] === fingerprint(vector);
  }

  add(id: number, vector: Float32Array): void {
    const print = fingerprint(vector);
    if (this.has(id, print)) return;
    const slot = this.#slotWith(print);
    if (slot >= 0) {
      this.duplicates.add(slot, id);
      this.#repeated.add(id);
    } else {
      this.#addSlot(id, print);
      this.#waiting.push(vector);
    }
  }

  /** Links the vectors that wait, or some of them. */
  async link(pause: () => MaybePromise<void>, most = Infinity): Promise<void> {
    for (let done = 0; done < most && this.#waiting.length > 0; done += LINK_BATCH) {
      const first = this.ids.length - this.#waiting.length;
      const vectors = this.#waiting
        .slice(0, LINK_BATCH)
        .map((vector) => framed(this.#settings, this.#frame, vector, false));
      this.#native.add(
        BigUint64Array.from(vectors, (_, i) => BigInt(first + i)),
        vectors,
        this.#usearch.threads,
      );
      this.#waiting.splice(0, vectors.length);
      await pause();
    }
  }

  /** A program that searches once links nothing, and one that goes on links twice as much each time. */
  linkForSearch(pause: () => MaybePromise<void>): MaybePromise<void> {
    const most = this.#allowance;
    this.#allowance = this.#waiting.length > LINK_BATCH ? Math.max(LINK_BATCH, 2 * most) : 0;
    return this.#allowance > 0 ? this.link(pause, most) : undefined;
  }

  /** The slots that are about the nearest among those that are linked, and all the rest, nearest first. */
  nearest(query: Float32Array, count: number): { linked: number[]; waiting: number[] } {
    const { keys } = this.#native.search(framed(this.#settings, this.#frame, query, true), count, 1);
    const linked: number[] = [];
    for (let i = 0; i < keys.length; i++) linked.push(Number(keys[i]));
    if (this.#waiting.length === 0) return { linked, waiting: [] };
    const first = this.ids.length - this.#waiting.length;
    const { distance } = MEASURES[this.#settings.metric];
    const distances = this.#waiting.map((vector) => distance(query, vector));
    const order = [...distances.keys()].sort((a, b) => distances[a] - distances[b]);
    return { linked, waiting: order.map((position) => first + position) };
  }

  /** A slot whose vector has this fingerprint, or -1. */
  #slotWith(print: number): number {
    this.#slotsByPrint ??= new Map(this.#prints.map((other, slot) => [other, slot]));
    return this.#slotsByPrint.get(print) ?? -1;
  }

  #addSlot(id: number, print: number): void {
    this.#slotsByPrint?.set(print, this.ids.length);
    if (this.#lastSlots.has(id)) this.#repeated.add(id);
    this.#earlierSlots.push(this.#lastSlots.get(id) ?? -1);
    this.#lastSlots.set(id, this.ids.length);
    this.ids.push(id);
    this.#prints.push(print);
  }
}
