/** A binary heap of vertices, the lowest priority first. A vertex may be in it more than once. */
export class Heap {
  readonly #vertices: number[] = [];
  readonly #priorities: number[] = [];
  size = 0;

  push(vertex: number, priority: number): void {
    let at = this.size++;
    while (at > 0 && this.#priorities[(at - 1) >> 1] > priority) at = this.#pull((at - 1) >> 1, at);
    this.#vertices[at] = vertex;
    this.#priorities[at] = priority;
  }

  pop(): number {
    const priorities = this.#priorities;
    const first = this.#vertices[0];
    const last = --this.size;
    let at = 0;
    for (let child = 1; child < last; child = 2 * at + 1) {
      if (child + 1 < last && priorities[child + 1] < priorities[child]) child++;
      if (priorities[child] >= priorities[last]) break;
      at = this.#pull(child, at);
    }
    this.#pull(last, at);
    return first;
  }

  /** Moves an entry, and gives the place that it leaves. */
  #pull(from: number, to: number): number {
    this.#vertices[to] = this.#vertices[from];
    this.#priorities[to] = this.#priorities[from];
    return from;
  }
}
