import type { Cursor, NeighborBatch, NeighborRun } from './contract.js';
import type { View } from './view.js';

/** Which of a vertex's edges are meant: those that leave it, those that point to it, or both. */
export type Direction = 'out' | 'in' | 'both';

/**
 * The edges of each vertex, in any direction. For `'both'`, a vertex's outgoing edges come first and then its
 * incoming ones, and a self-loop comes only once.
 */
export function neighborsOf(
  view: View,
  ids: readonly number[],
  direction: Direction,
  labels?: readonly string[],
): Cursor<NeighborBatch> {
  if (direction !== 'both') return view.neighbors(ids, direction, labels);
  return new BothDirections(ids, view.neighbors(ids, 'out', labels), view.neighbors(ids, 'in', labels));
}

const END: NeighborBatch = { inputs: [Infinity], runs: [] };

/** One direction's cursor, and the place in its current batch. */
class Side {
  readonly cursor: Cursor<NeighborBatch>;
  batch: NeighborBatch = { inputs: [], runs: [] };
  position = 0;

  constructor(cursor: Cursor<NeighborBatch>) {
    this.cursor = cursor;
  }

  get isSpent(): boolean {
    return this.position === this.batch.inputs.length;
  }

  get input(): number {
    return this.batch.inputs[this.position];
  }

  async refill(): Promise<void> {
    this.batch = (await this.cursor.next()) ?? END;
    this.position = 0;
  }
}

class BothDirections implements Cursor<NeighborBatch> {
  readonly #ids: readonly number[];
  readonly #out: Side;
  readonly #in: Side;

  constructor(ids: readonly number[], outgoing: Cursor<NeighborBatch>, incoming: Cursor<NeighborBatch>) {
    this.#ids = ids;
    this.#out = new Side(outgoing);
    this.#in = new Side(incoming);
  }

  async next(): Promise<NeighborBatch | undefined> {
    for (;;) {
      if (this.#out.isSpent) await this.#out.refill();
      if (this.#in.isSpent) await this.#in.refill();
      if (this.#out.batch === END && this.#in.batch === END) return undefined;
      const batch = this.#merge();
      if (batch.runs.length > 0) return batch;
    }
  }

  async close(): Promise<void> {
    try {
      await this.#out.cursor.close();
    } finally {
      await this.#in.cursor.close();
    }
  }

  /** Takes runs from both sides until one needs its next batch. */
  #merge(): NeighborBatch {
    const inputs: number[] = [];
    const runs: NeighborRun[] = [];
    while (!this.#out.isSpent && !this.#in.isSpent) {
      const side = this.#out.input <= this.#in.input ? this.#out : this.#in;
      const input = side.input;
      let run = side.batch.runs[side.position++];
      if (side === this.#in && run.others.includes(this.#ids[input]))
        run = withoutOther(run, this.#ids[input]);
      if (run.others.length === 0) continue;
      inputs.push(input);
      runs.push(run);
    }
    return { inputs, runs };
  }
}

function withoutOther({ label, others, edges }: NeighborRun, id: number): NeighborRun {
  return {
    label,
    others: others.filter((other) => other !== id),
    edges: edges.filter((_, i) => others[i] !== id),
  };
}
