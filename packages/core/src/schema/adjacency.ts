import type { Direction } from '../storage/both-directions.js';
import type { NeighborRun } from '../storage/contract.js';
import type { GraphReader } from './reader.js';

export const OPPOSITE = { out: 'in', in: 'out', both: 'both' } as const satisfies Record<
  Direction,
  Direction
>;

/** How many edges are held at a time, unless one vertex has more. */
const EDGE_BUDGET = 2 ** 19;

/** Past this many edges, the other end of a pair is asked instead. */
const SUPERNODE = 1024;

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

/** The edges that join each pair of vertices, by pair and then by id. `rows` has the pair's position for each. */
export async function edgesBetween(
  reader: GraphReader,
  from: readonly number[],
  to: readonly number[],
  direction: Direction,
  labels: readonly string[] | undefined,
): Promise<{ rows: number[]; edges: number[] }> {
  const found = { rows: [] as number[], edges: [] as number[] };
  let sides = { near: from, far: to, direction };
  for (let start = 0, refusals = 0; start < from.length;) {
    const near = start === 0 ? sides.near : sides.near.slice(start);
    // If both ends are supernodes, there is nothing for it but to read one.
    const lists = await readRunLists(
      reader,
      near,
      sides.direction,
      labels,
      refusals < 2 ? SUPERNODE : Infinity,
    );
    for (let i = 0; i < lists.size; i++) {
      const before = found.edges.length;
      for (let r = lists.starts[i]; r < lists.starts[i + 1]; r++)
        collect(lists.runs[r], sides.far[start + i], found.edges);
      if (found.edges.length > before + 1) sortFrom(found.edges, before);
      while (found.rows.length < found.edges.length) found.rows.push(start + i);
    }
    start += lists.size;
    if (lists.size < near.length) {
      refusals++;
      sides = { near: sides.far, far: sides.near, direction: OPPOSITE[sides.direction] };
    }
  }
  return found;
}

/** The first position from `start` whose id is not less than `id`, in ascending ids. */
export function lowerBound(ids: readonly number[], id: number, start = 0): number {
  let end = ids.length;
  while (start < end) {
    const middle = (start + end) >>> 1;
    if (ids[middle] < id) start = middle + 1;
    else end = middle;
  }
  return start;
}

function collect({ others, edges }: NeighborRun, other: number, found: number[]): void {
  for (let i = lowerBound(others, other); i < others.length && others[i] === other; i++) found.push(edges[i]);
}

function sortFrom(ids: number[], start: number): void {
  for (const id of ids.splice(start).sort((a, b) => a - b)) ids.push(id);
}
