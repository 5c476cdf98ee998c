import { findEdgesAt, findElements, keepEqual } from '../kernel/find.js';
import { loadEdges, loadVertices } from '../kernel/load-elements.js';
import { allFound, type GraphReader } from '../kernel/reader.js';
import type { Direction } from '../storage/both-directions.js';
import type { ElementKind } from '../storage/contract.js';
import { batchesOf } from '../storage/cursors.js';
import { inBoundedBatches } from '../storage/record-sizes.js';
import type { Edge, Vertex } from '../values/elements.js';
import { ANYTHING, checkOptions, oneOf } from '../values/options.js';
import { idArgument, labelsArgument, optionalLabel, whereArgument } from './arguments.js';
import type { Context } from './context.js';

/** Which vertices are meant. */
export interface VertexFilter {
  /** Those with this label. */
  readonly label?: string;
  /** Those whose properties equal these. As in a query, 1 equals 1.0, and null equals nothing. */
  readonly where?: Readonly<Record<string, unknown>>;
}

/** Which edges are meant. */
export interface EdgeFilter extends VertexFilter {
  /** Those that leave the vertex with this id. */
  readonly source?: number;
  /** Those that point to the vertex with this id. */
  readonly target?: number;
}

/** Which edges of a vertex are meant. */
export interface NeighborOptions {
  /** Default: `'both'`. */
  readonly direction?: Direction;
  /** Those with this label, or with one of these. */
  readonly label?: string | readonly string[];
}

/** How many elements a stream loads at a time. */
const LOAD_SIZE = 512;

const VERTEX_RULES = { label: ANYTHING, where: ANYTHING };
const EDGE_RULES = { ...VERTEX_RULES, source: ANYTHING, target: ANYTHING };
const NEIGHBOR_RULES = { direction: oneOf('out', 'in', 'both'), label: ANYTHING };

export function streamVertices(
  { scope, settings }: Context,
  filter?: VertexFilter,
): AsyncIterableIterator<Vertex> {
  const given = checkOptions(filter, VERTEX_RULES, 'vertices');
  const label = optionalLabel(given.label, 'vertices');
  const where = whereArgument(given.where, settings.integers, 'vertices');
  return scope.stream(async function* (reader) {
    for await (const ids of inSmallBatches(reader, 'vertex', findElements(reader, 'vertex', label, where))) {
      yield allFound('vertex', ids, await loadVertices(reader, ids, settings.integers));
    }
  });
}

export function streamEdges({ scope, settings }: Context, filter?: EdgeFilter): AsyncIterableIterator<Edge> {
  const given = checkOptions(filter, EDGE_RULES, 'edges');
  const label = optionalLabel(given.label, 'edges');
  const where = whereArgument(given.where, settings.integers, 'edges');
  const [source, target] = [given.source, given.target].map((id) =>
    id === undefined ? id : idArgument(id, 'edges'),
  );

  async function* find(reader: GraphReader): AsyncGenerator<readonly number[]> {
    if (source === undefined && target === undefined)
      return yield* findElements(reader, 'edge', label, where);
    for await (const ids of findEdgesAt(reader, source, target, label))
      yield await keepEqual(reader, 'edge', ids, where);
  }
  return scope.stream(async function* (reader) {
    for await (const ids of inSmallBatches(reader, 'edge', find(reader))) {
      yield allFound('edge', ids, await loadEdges(reader, ids, settings.integers));
    }
  });
}

export async function neighborsOf(
  context: Context,
  id: number,
  options?: NeighborOptions,
): Promise<Vertex[]> {
  const { ids, direction, labels } = neighborArguments(id, options, 'neighbors');
  return await context.scope.read(async (reader, cancellation) => {
    allFound('vertex', ids, await reader.view.vertexLabels(ids));
    const others = new Set<number>();
    for await (const { runs } of batchesOf(reader.neighbors(ids, direction, labels))) {
      for (const run of runs) for (const other of run.others) others.add(other);
      await cancellation.pause();
    }
    const vertices: Vertex[] = [];
    for await (const part of inBoundedBatches(reader.view, 'vertex', [...others])) {
      vertices.push(...allFound('vertex', part, await loadVertices(reader, part, context.settings.integers)));
      await cancellation.pause();
    }
    return vertices;
  });
}

export async function degreeOf({ scope }: Context, id: number, options?: NeighborOptions): Promise<number> {
  const { ids, direction, labels } = neighborArguments(id, options, 'degree');
  return await scope.read(async (reader) => {
    allFound('vertex', ids, await reader.view.vertexLabels(ids));
    return (await reader.degrees(ids, direction, labels))[0];
  });
}

function neighborArguments(
  id: number,
  options: NeighborOptions | undefined,
  call: string,
): { ids: number[]; direction: Direction; labels: string[] | undefined } {
  const { direction = 'both', label } = checkOptions(options, NEIGHBOR_RULES, call);
  return {
    ids: [idArgument(id, call)],
    direction,
    labels: label === undefined ? label : labelsArgument(label, call),
  };
}

/** Empty batches are passed on, so that a long search still pauses. */
async function* inSmallBatches(
  { view }: GraphReader,
  kind: ElementKind,
  batches: AsyncIterable<readonly number[]>,
): AsyncGenerator<readonly number[]> {
  for await (const ids of batches)
    yield* ids.length === 0 ? [ids] : inBoundedBatches(view, kind, ids, LOAD_SIZE);
}
