const BITS = 2 ** 24;

/** Remembers keys in a fixed amount of memory, at the price of taking some that are new for known. */
export class KeyFilter {
  readonly #words = new Int32Array(BITS / 32);

  /** Remembers a key, and gives true if it is certain to be new. */
  add(key: Uint8Array): boolean {
    let hash = 0x811c9dc5;
    for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ key[i], 0x01000193);
    const bit = (hash ^ (hash >>> 15)) & (BITS - 1);
    const before = this.#words[bit >>> 5];
    this.#words[bit >>> 5] |= 1 << (bit & 31);
    return this.#words[bit >>> 5] !== before;
  }
}
