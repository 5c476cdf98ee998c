/**
 * The elements whose vector is already in another element's slot. They get no slot of their own: equal vectors
 * fill each other's links in an HNSW graph, and a search that comes among them does not find its way out.
 */
export class DuplicateVectors {
  /** How many there are, with an element counted once for each of its vectors. */
  size = 0;
  readonly #bySlot = new Map<number, { readonly ids: Set<number>; ascending?: readonly number[] }>();

  add(slot: number, id: number): void {
    this.#bySlot.set(slot, { ids: (this.#bySlot.get(slot)?.ids ?? new Set<number>()).add(id) });
    this.size++;
  }

  has(slot: number, id: number): boolean {
    return this.#bySlot.get(slot)?.ids.has(id) ?? false;
  }

  /** Those of one slot, the lowest id first. Later additions leave the list as it is. */
  of(slot: number): readonly number[] {
    const group = this.#bySlot.get(slot);
    return group ? (group.ascending ??= [...group.ids].sort((a, b) => a - b)) : [];
  }

  all(): number[] {
    return [...new Set([...this.#bySlot.values()].flatMap(({ ids }) => [...ids]))];
  }
}
