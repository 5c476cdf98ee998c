import { invalidArgument } from '@edgewise/core/internal';
import { BOUND } from './options.js';

/** A vertex with its value. */
export interface VertexValue {
  /** The id of the vertex. */
  id: number;
  /** Its value. */
  value: number;
}

/**
 * A number for each of some vertices. It iterates as `[id, value]`: by id, or for a search in the order in
 * which the vertices were reached.
 */
export interface VertexValues extends Iterable<[id: number, value: number]> {
  /** How many vertices have a value. */
  readonly size: number;
  /** The value of a vertex; `undefined` if the algorithm did not see or reach it. */
  get(id: number): number | undefined;
  /** The vertices with the greatest values, greatest first. Ties go to the lower id. */
  top(count: number): VertexValue[];
  /** All vertices with their values. */
  toJSON(): VertexValue[];
}

/** Groups of vertices. The value of each vertex is the lowest id in its group, or in label propagation its label. */
export interface Groups extends VertexValues {
  /** How many groups there are. */
  readonly count: number;
}

export class ValueTable implements VertexValues {
  readonly size: number;
  readonly #ids: Float64Array;
  readonly #values: ArrayLike<number>;
  readonly #type: 'integer' | 'float';
  #positions: Map<number, number> | undefined;

  constructor(ids: Float64Array, values: ArrayLike<number>, type: 'integer' | 'float') {
    this.size = ids.length;
    this.#ids = ids;
    this.#values = values;
    this.#type = type;
  }

  /** For procedures. Programs get no way to the ids, which belong to a projection. */
  static columnsOf(table: ValueTable): {
    ids: Float64Array;
    values: ArrayLike<number>;
    type: 'integer' | 'float';
  } {
    return { ids: table.#ids, values: table.#values, type: table.#type };
  }

  get(id: number): number | undefined {
    if (!this.#positions) {
      this.#positions = new Map();
      for (let i = 0; i < this.size; i++) this.#positions.set(this.#ids[i], i);
    }
    const position = this.#positions.get(typeof id === 'bigint' ? Number(id) : id);
    return position === undefined ? undefined : this.#values[position];
  }

  top(count: number): VertexValue[] {
    if (!BOUND.test(count)) throw invalidArgument(`top takes ${BOUND.expected}, not ${String(count)}`);
    const best: VertexValue[] = [];
    const trim = (): void => {
      best.sort((a, b) => b.value - a.value || a.id - b.id).splice(count);
    };
    let least = -Infinity;
    for (let i = 0; i < this.size && count > 0; i++) {
      if (this.#values[i] < least) continue;
      if (best.push({ id: this.#ids[i], value: this.#values[i] }) < 2 * count + 64) continue;
      trim();
      least = best[count - 1].value;
    }
    trim();
    return best;
  }

  *[Symbol.iterator](): Iterator<[number, number]> {
    for (let i = 0; i < this.size; i++) yield [this.#ids[i], this.#values[i]];
  }

  toJSON(): VertexValue[] {
    return Array.from(this, ([id, value]) => ({ id, value }));
  }

  [Symbol.for('nodejs.util.inspect.custom')](): Map<number, number> {
    return new Map(this);
  }
}

/** @param groups - For each vertex, a number below the number of vertices that its group alone has. */
export function groupsOf(ids: Float64Array, groups: Int32Array): ValueTable & Groups {
  const firsts = new Int32Array(ids.length).fill(-1);
  const values = new Float64Array(ids.length);
  let count = 0;
  for (let vertex = 0; vertex < ids.length; vertex++) {
    if (firsts[groups[vertex]] < 0) {
      firsts[groups[vertex]] = vertex;
      count++;
    }
    values[vertex] = ids[firsts[groups[vertex]]];
  }
  return Object.assign(new ValueTable(ids, values, 'integer'), { count });
}
