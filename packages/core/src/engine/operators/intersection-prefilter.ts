// Most pairs of vertices have no neighbour in common, and most of the time to learn that goes into fetching their
// runs from all over the heap. The low bits of the same ids, packed side by side, stay in the processor's cache.
import type { NeighborBatch } from '../../storage/contract.js';
import { type Batch, shortened } from '../execution/batch.js';
import { eachBatch } from '../execution/pipeline.js';
import type { Run } from '../execution/run.js';
import type { Leg } from '../planner/operation.js';

/** Before this many rows have come, few vertices come again. */
const MANY_ROWS = 4096;

/** The most that the sketches of one leg take. */
const MOST_BYTES = 2 ** 26;

/** A longer list of neighbours is better searched than walked, and has no sketch. */
const LONG_LIST = 1024;

/** Drops rows whose two legs cannot meet. It gives up where it drops too few, or needs too much room. */
export class IntersectionPrefilter {
  #sketches: readonly [Sketches, Sketches] | undefined;
  #marks: Marks | undefined;
  #rows = 0;
  /** How many more rows it has dropped than kept. */
  #gain = 0;

  constructor([first, second]: readonly [Leg, Leg]) {
    this.#sketches = [new Sketches(first), new Sketches(second)];
  }

  async filter(run: Run, batch: Batch): Promise<Batch> {
    this.#rows += batch.size;
    const sketches = this.#sketches;
    if (!sketches || this.#rows < MANY_ROWS) return batch;
    // Sketches that are half made would drop too much, so they come back only once all has gone well.
    this.#sketches = undefined;
    const left = await sketches[0].of(run, batch);
    const right = left && (await sketches[1].of(run, batch));
    if (!left || !right) return batch;
    const marks = (this.#marks ??= new Marks());
    const rows =
      repeatsIn(left.starts) > repeatsIn(right.starts)
        ? rowsThatMayMatch(left, right, marks)
        : rowsThatMayMatch(right, left, marks);
    this.#gain += batch.size - 2 * rows.length;
    if (this.#gain > -MANY_ROWS) this.#sketches = sketches;
    return batch.keep(rows);
  }
}

/** For each row, where its sketch lies in `bits`, and how many neighbours it has. */
interface Sketched {
  readonly starts: readonly number[];
  readonly lengths: readonly number[];
  readonly bits: Uint16Array;
}

/** The place of the sketch of no neighbours. Places before it are of vertices that have not come. */
const EMPTY = 1;

/** For each vertex that has come at one leg, the low 16 bits of its neighbours' ids. */
class Sketches {
  readonly #leg: Leg;
  /** By id, where the vertex's sketch begins. Just before that stands its length. */
  #places = new Int32Array(0);
  #bits = new Uint16Array(EMPTY);
  #end = EMPTY + 1;

  constructor(leg: Leg) {
    this.#leg = leg;
  }

  /** Gives nothing once they take too much room. */
  async of(run: Run, batch: Batch): Promise<Sketched | undefined> {
    const { from, link } = this.#leg;
    const ids = batch.ids(from);
    const room = Math.min(MOST_BYTES, run.limits.queryMemory / 8);
    const fresh = this.#admit(ids, room);
    if (!fresh) return undefined;
    const add = (neighbors: NeighborBatch): boolean => {
      this.#add(fresh, neighbors);
      return this.#places.byteLength + this.#bits.byteLength <= room;
    };
    if (
      fresh.length > 0 &&
      !(await eachBatch(run, run.reader.neighbors(fresh, link.direction, link.labels), add))
    )
      return undefined;
    return this.#find(ids);
  }

  /** Gives the ids that come for the first time. */
  #admit(ids: readonly number[], room: number): number[] | undefined {
    const fresh: number[] = [];
    let places = this.#places;
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      if (id >= places.length) {
        const length = 2 * (id + 1);
        if (length * Int32Array.BYTES_PER_ELEMENT > room) return undefined;
        places = new Int32Array(length);
        places.set(this.#places);
        this.#places = places;
      }
      if (places[id] >= EMPTY) continue;
      places[id] = EMPTY;
      fresh.push(id);
    }
    return fresh;
  }

  /** The runs of one vertex come together, so its sketch is the last until they have all come. */
  #add(ids: readonly number[], { inputs, runs }: NeighborBatch): void {
    const places = this.#places;
    let bits = this.#bits;
    let end = this.#end;
    for (let i = 0; i < runs.length; i++) {
      if (end + LONG_LIST >= bits.length) {
        bits = new Uint16Array(2 * (end + LONG_LIST));
        bits.set(this.#bits);
        this.#bits = bits;
      }
      const id = ids[inputs[i]];
      if (places[id] === EMPTY) places[id] = ++end;
      const { others } = runs[i];
      const length = bits[places[id] - 1] + others.length;
      bits[places[id] - 1] = Math.min(length, LONG_LIST + 1);
      if (length <= LONG_LIST) for (let j = 0; j < others.length; j++) bits[end++] = others[j];
    }
    this.#end = end;
  }

  #find(ids: readonly number[]): Sketched {
    const [places, bits] = [this.#places, this.#bits];
    const starts = new Array<number>(ids.length);
    const lengths = new Array<number>(ids.length);
    for (let i = 0; i < ids.length; i++) lengths[i] = bits[(starts[i] = places[ids[i]]) - 1];
    return { starts, lengths, bits };
  }
}

/** A set of 16-bit numbers, which are those whose place has the present stamp. */
class Marks {
  readonly #stamps = new Uint8Array(2 ** 16);
  #stamp = 0;

  become(bits: Uint16Array, start: number, length: number): void {
    const stamps = this.#stamps;
    const stamp = (this.#stamp = (this.#stamp % 255) + 1);
    if (stamp === 1) stamps.fill(0);
    for (let i = start, end = start + length; i < end; i++) stamps[bits[i]] = stamp;
  }

  hasAny(bits: Uint16Array, start: number, length: number): boolean {
    const stamps = this.#stamps;
    const stamp = this.#stamp;
    for (let i = start, end = start + length; i < end; i++) if (stamps[bits[i]] === stamp) return true;
    return false;
  }
}

function rowsThatMayMatch(marked: Sketched, probed: Sketched, marks: Marks): number[] {
  const rows = new Array<number>(marked.starts.length);
  let count = 0;
  let last = 0;
  for (let row = 0; row < rows.length; row++) {
    if (marked.lengths[row] <= LONG_LIST && probed.lengths[row] <= LONG_LIST) {
      if (marked.starts[row] !== last)
        marks.become(marked.bits, (last = marked.starts[row]), marked.lengths[row]);
      if (!marks.hasAny(probed.bits, probed.starts[row], probed.lengths[row])) continue;
    }
    rows[count++] = row;
  }
  return shortened(rows, count);
}

/** How often, among the first few items, one is the same as the one before. */
export function repeatsIn(items: readonly unknown[]): number {
  return items.slice(0, 64).filter((item, i) => i > 0 && item === items[i - 1]).length;
}
