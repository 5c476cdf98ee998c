import { lowerBound } from '../runtime/binary-search.js';
import type { Direction } from '../storage/both-directions.js';
import type { NeighborRun } from '../storage/contract.js';
import type { GraphReader } from './reader.js';

export const OPPOSITE = { out: 'in', in: 'out', both: 'both' } as const satisfies Record<
  Direction,
  Direction
>;

/** How many edges are in memory at a time, unless one vertex has more. */
const EDGE_BUDGET = 2 ** 19;

/** Past this many edges, the other end of a pair is asked instead. */
const SUPERNODE = 1024;

/** With no more edges than this, the other end is not worth a try. */
const FEW_EDGES = 16;

/** The runs of some vertices. Those of the vertex at position `i` are `runs[starts[i]]` up to `runs[starts[i + 1]]`. */
export interface RunLists {
  /** How many of the vertices that were asked for are here. */
  readonly size: number;
  readonly starts: readonly number[];
  readonly runs: readonly NeighborRun[];
}

/**
 * Reads the runs of as many of the first vertices as fit the budget. That is at least one, unless the first
 * has more edges than `maxDegree`: reading stops before any such vertex.
 */
export async function readRunLists(
  reader: GraphReader,
  ids: readonly number[],
  direction: Direction,
  labels: readonly string[] | undefined,
  maxDegree = Infinity,
): Promise<RunLists> {
  const starts = [0];
  const runs: NeighborRun[] = [];
  let total = 0;
  let degree = 0;
  const cursor = reader.neighbors(ids, direction, labels);
  try {
    for (let batch = await cursor.next(); batch; batch = await cursor.next()) {
      for (let i = 0; i < batch.runs.length; i++) {
        const input = batch.inputs[i];
        for (; starts.length <= input; degree = 0) starts.push(runs.length);
        const run = batch.runs[i];
        total += run.others.length;
        degree += run.others.length;
        if (degree > maxDegree || (total > EDGE_BUDGET && input > 0)) return { size: input, starts, runs };
        runs.push(run);
      }
    }
  } finally {
    await cursor.close();
  }
  while (starts.length <= ids.length) starts.push(runs.length);
  return { size: ids.length, starts, runs };
}

/**
 * Finds the edges between pairs of vertices, from whichever end has had fewer edges so far.
 * @experimental
 */
export class EdgeFinder {
  /** The end that pairs start at, and the other. */
  readonly #ends: readonly [End, End];
  readonly #labels: readonly string[] | undefined;

  constructor(direction: Direction, labels: readonly string[] | undefined) {
    this.#ends = [
      { direction, degree: 0 },
      { direction: OPPOSITE[direction], degree: 0 },
    ];
    this.#labels = labels;
  }

  /** The edges that join each pair, by pair and then by id. `rows` has the pair's position for each. */
  async between(
    reader: GraphReader,
    from: readonly number[],
    to: readonly number[],
  ): Promise<{ rows: number[]; edges: number[] }> {
    const found = { rows: [] as number[], edges: [] as number[] };
    const [first, second] = this.#ends;
    for (let start = 0, refusals = 0; start < from.length;) {
      const [end, near, far] =
        first.degree <= Math.max(second.degree, FEW_EDGES) ? [first, from, to] : [second, to, from];
      const { ids: wanted, ends } = stretchesOf(near, start);
      // If both ends are supernodes, there is nothing for it but to read one.
      const lists = await readRunLists(
        reader,
        wanted,
        end.direction,
        this.#labels,
        refusals < 2 ? SUPERNODE : Infinity,
      );
      const began = start;
      for (let i = 0; i < lists.size; i++) {
        for (; start < ends[i]; start++) {
          const before = found.edges.length;
          for (let r = lists.starts[i]; r < lists.starts[i + 1]; r++)
            collect(lists.runs[r], far[start], found.edges);
          if (found.edges.length > before + 1) sortFrom(found.edges, before);
          while (found.rows.length < found.edges.length) found.rows.push(start);
        }
      }
      const isRefused = lists.size < wanted.length;
      if (isRefused) refusals++;
      const edges = lists.runs.reduce((sum, run) => sum + run.edges.length, 0);
      end.degree = isRefused ? Math.max(SUPERNODE, first.degree, second.degree) + 1 : edges / (start - began);
    }
    return found;
  }
}

interface End {
  readonly direction: Direction;
  /** How many edges were last read at this end, for each pair. */
  degree: number;
}

/** The stretches of equal ids from a position on: the id of each, and the position after it. */
function stretchesOf(all: readonly number[], start: number): { ids: number[]; ends: number[] } {
  const stretches = { ids: [] as number[], ends: [] as number[] };
  for (let end = start + 1; end <= all.length; end++) {
    if (end < all.length && all[end] === all[end - 1]) continue;
    stretches.ids.push(all[end - 1]);
    stretches.ends.push(end);
  }
  return stretches;
}

function collect({ others, edges }: NeighborRun, other: number, found: number[]): void {
  for (let i = lowerBound(others, other); i < others.length && others[i] === other; i++) found.push(edges[i]);
}

function sortFrom(ids: number[], start: number): void {
  for (const id of ids.splice(start).sort((a, b) => a - b)) ids.push(id);
}
