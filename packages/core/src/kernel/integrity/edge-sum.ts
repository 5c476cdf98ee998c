import { hashOf } from '../../storage/cache/touched.js';

/** A 64-bit checksum of a set of edges, whatever the order in which they are added. */
export class EdgeSum {
  #first = 0;
  #second = 0;
  #label = '';
  #labelHash = hashOf('');

  add(id: number, label: string, source: number, target: number): void {
    if (label !== this.#label) [this.#label, this.#labelHash] = [label, hashOf(label)];
    this.#first = (this.#first + mix(mix(mix(this.#labelHash, id), source), target)) | 0;
    this.#second = (this.#second + mix(mix(mix(~this.#labelHash, target), source), id)) | 0;
  }

  equals(other: EdgeSum): boolean {
    return this.#first === other.#first && this.#second === other.#second;
  }
}

/** Stirs both halves of an id into a hash. */
function mix(hash: number, id: number): number {
  return scramble(scramble(hash ^ id) ^ (id / 2 ** 32));
}

function scramble(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}
