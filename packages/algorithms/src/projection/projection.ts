import { type NeighborDirection, StorageError } from '@edgewise/core';
import {
  describeValue,
  type GraphReader,
  invalidArgument,
  isNumeric,
  toDouble,
  type Value,
} from '@edgewise/core/internal';
import { type ElementKind, MAX_BATCH_SIZE } from '@edgewise/core/storage';
import type { Job } from '../job.js';
import type { WeightedOptions } from '../options.js';
import { type Adjacency, simplified, turned } from './adjacency.js';
import type { Layout } from './layout.js';
import { keepRecent } from './recent.js';

const MAX_DERIVED = 8;

export const OPPOSITE: Readonly<Record<NeighborDirection, NeighborDirection>> = {
  out: 'in',
  in: 'out',
  both: 'both',
};

/** A layout as one run uses it. What it derives stays with the layout, for later runs. */
export class Projection {
  /** The id of each vertex, by its number. */
  readonly ids: Float64Array;
  readonly size: number;
  readonly #layout: Layout;
  readonly #reader: GraphReader;
  readonly #job: Job;

  constructor(layout: Layout, reader: GraphReader, job: Job) {
    this.ids = layout.numbering.ids;
    this.size = this.ids.length;
    this.#layout = layout;
    this.#reader = reader;
    this.#job = job;
  }

  /** The number of a vertex that an option names. */
  async numberOf(id: number): Promise<number> {
    const vertex = this.#layout.numbering.find(id);
    if (vertex >= 0) return vertex;
    const [labels] = await this.#reader.labels('vertex', [id]);
    const message = labels
      ? `The vertex ${id} lacks the label that vertexLabel asks for`
      : `There is no vertex with the id ${id}`;
    throw new StorageError('VERTEX_NOT_FOUND', message);
  }

  /** The id of the edge in a slot of what {@link edges} gave. */
  edgeId({ origins }: Adjacency, slot: number): number {
    return this.#layout.edgeIds[origins ? origins[slot] : slot];
  }

  async edges(
    direction: NeighborDirection,
    { weight, defaultWeight }: WeightedOptions = {},
  ): Promise<Adjacency> {
    const { outgoing } = this.#layout;
    if (weight === undefined) {
      if (direction === 'out') return outgoing;
      return this.derive([direction], () => turned(this.#job, outgoing, direction));
    }
    return this.derive([direction, weight, defaultWeight], async () => {
      const edges = await this.edges(direction);
      const stored = await this.numbers('edge', weight, (value, id) =>
        weightOf(value ?? defaultWeight ?? null, id, weight),
      );
      const { origins } = edges;
      return {
        ...edges,
        weights: origins ? new Float64Array(origins.length).map((_, slot) => stored[origins[slot]]) : stored,
      };
    });
  }

  /** Without self-loops, and with only the lightest of parallel edges. */
  simpleEdges(direction: NeighborDirection, options: WeightedOptions = {}): Promise<Adjacency> {
    return this.derive([`simple ${direction}`, options.weight, options.defaultWeight], async () =>
      simplified(this.#job, await this.edges(direction, options)),
    );
  }

  /** Reads a property of all vertices or edges. */
  async numbers(
    kind: ElementKind,
    key: string,
    convert: (value: Value, id: number) => number,
  ): Promise<Float64Array> {
    const all = kind === 'vertex' ? this.ids : this.#layout.edgeIds;
    const numbers = new Float64Array(all.length);
    for (let from = 0; from < all.length; from += MAX_BATCH_SIZE) {
      const ids = Array.from(all.subarray(from, from + MAX_BATCH_SIZE));
      const values = await this.#reader.view.property(kind, ids, key);
      for (let i = 0; i < ids.length; i++) numbers[from + i] = convert(values[i], ids[i]);
      await this.#job.pause();
    }
    return numbers;
  }

  /** @param name - Must tell all that `make` depends on. */
  async derive<T>(name: readonly unknown[], make: () => Promise<T>): Promise<T> {
    const { derived } = this.#layout;
    const key = JSON.stringify(name);
    return keepRecent(derived, key, derived.get(key) ?? (await make()), MAX_DERIVED) as T;
  }
}

function weightOf(value: Value, id: number, key: string): number {
  if (value === null) {
    throw invalidArgument(
      `The edge ${id} has no property ${key} to be its weight. Set it, or give defaultWeight`,
    );
  }
  const weight = isNumeric(value) ? toDouble(value) : NaN;
  if (weight >= 0 && weight < Infinity) return weight;
  throw invalidArgument(
    `A weight must be a finite number that is not negative, but ${key} of the edge ${id} is ${describeValue(value)}`,
  );
}
