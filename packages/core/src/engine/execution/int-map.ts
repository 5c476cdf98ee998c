/** Whether a number can be a key of an {@link IntMap}. */
export function isInt32(value: number): boolean {
  return (value | 0) === value;
}

/** A map from 32-bit integers to numbers from 0 up. It lies in one typed array, and is several times as fast as `Map`. */
export class IntMap {
  /** Pairs of a key and its value plus one. A value of 0 marks a free pair. */
  #pairs: Int32Array;
  #shift: number;
  #size = 0;

  constructor(expected: number) {
    const bits = 32 - Math.clz32(2 * Math.max(expected, 2));
    this.#pairs = new Int32Array(2 << bits);
    this.#shift = 32 - bits;
  }

  /** The value of a key, or -1. */
  get(key: number): number {
    return this.#pairs[this.#find(key) + 1] - 1;
  }

  /** The value of a key. One that has none is given `value`. */
  getOrSet(key: number, value: number): number {
    const pairs = this.#pairs;
    const at = this.#find(key);
    if (pairs[at + 1] !== 0) return pairs[at + 1] - 1;
    pairs[at] = key;
    pairs[at + 1] = value + 1;
    if (4 * ++this.#size > pairs.length) this.#grow();
    return value;
  }

  #find(key: number): number {
    const pairs = this.#pairs;
    let at = (Math.imul(key, 0x9e3779b1) >>> this.#shift) << 1;
    while (pairs[at + 1] !== 0 && pairs[at] !== key) at = (at + 2) & (pairs.length - 1);
    return at;
  }

  #grow(): void {
    const old = this.#pairs;
    const pairs = (this.#pairs = new Int32Array(4 * old.length));
    this.#shift -= 2;
    for (let i = 0; i < old.length; i += 2) {
      if (old[i + 1] === 0) continue;
      const at = this.#find(old[i]);
      pairs[at] = old[i];
      pairs[at + 1] = old[i + 1];
    }
  }
}
