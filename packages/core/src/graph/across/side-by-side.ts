import { LimitError } from '../../errors/errors.js';
import type { GraphReader } from '../../kernel/reader.js';
import type { MaybePromise } from '../../runtime/maybe-promise.js';
import type {
  Cursor,
  EdgeDirection,
  EdgeEnds,
  ElementKind,
  EntryBatch,
  NeighborBatch,
} from '../../storage/contract.js';
import { batchesOf, cursorOf } from '../../storage/cursors.js';
import { boundedCursor } from '../../storage/record-sizes.js';
import type { View } from '../../storage/view.js';
import type { PropertyRecord } from '../../values/property-record.js';
import type { Value } from '../../values/value.js';

/** Each graph has this many ids, after those of the graph before it. */
const IDS_PER_GRAPH = 2 ** 44;
const MOST_GRAPHS = 2 ** 53 / IDS_PER_GRAPH;

export function graphOfId(id: number): number {
  return Math.floor(id / IDS_PER_GRAPH);
}

export function localId(id: number): number {
  return id % IDS_PER_GRAPH;
}

export function checkFit(graphs: ReadonlyMap<string, GraphReader>): void {
  if (graphs.size > MOST_GRAPHS)
    throw new LimitError('TOO_LARGE', `A query can span ${MOST_GRAPHS} graphs, not ${graphs.size}`);
  for (const [name, { header }] of graphs) {
    if (Math.max(header.nextVertexId, header.nextEdgeId) > IDS_PER_GRAPH)
      throw new LimitError(
        'TOO_LARGE',
        `The graph ${name} has ids beyond 2^44, which a query across graphs cannot take`,
      );
  }
}

/** Several graphs as one that has no keyspace. */
export class SideBySide implements View {
  readonly #views: readonly View[];

  constructor(views: readonly View[]) {
    this.#views = views;
  }

  scan(kind: ElementKind, label?: string): Cursor<readonly number[]> {
    return cursorOf(this.#scan(kind, label));
  }

  vertexLabels(ids: readonly number[]): Promise<(readonly string[] | undefined)[]> {
    return this.#ask(ids, (view, own) => view.vertexLabels(own));
  }

  async edgeEnds(ids: readonly number[]): Promise<(EdgeEnds | undefined)[]> {
    const found = await this.#ask(ids, (view, own) => view.edgeEnds(own));
    return found.map((ends, i) => {
      const first = ids[i] - localId(ids[i]);
      return ends && { label: ends.label, source: first + ends.source, target: first + ends.target };
    });
  }

  properties(kind: ElementKind, ids: readonly number[]): Promise<(PropertyRecord | undefined)[]> {
    return this.#ask(ids, (view, own) => view.properties(kind, own));
  }

  property(kind: ElementKind, ids: readonly number[], key: string): Promise<Value[]> {
    return this.#ask(ids, (view, own) => view.property(kind, own, key));
  }

  degrees(ids: readonly number[], direction: EdgeDirection, labels?: readonly string[]): Promise<number[]> {
    return this.#ask(ids, (view, own) => view.degrees(own, direction, labels));
  }

  neighbors(
    ids: readonly number[],
    direction: EdgeDirection,
    labels?: readonly string[],
  ): Cursor<NeighborBatch> {
    return cursorOf(this.#neighbors(ids, direction, labels));
  }

  entries(keys: readonly Uint8Array[]): undefined[] {
    return keys.map(() => undefined);
  }

  scanEntries(): Cursor<EntryBatch> {
    return cursorOf<EntryBatch>([].values());
  }

  /** The views belong to those who gave them. */
  close(): void {}

  async *#scan(kind: ElementKind, label: string | undefined): AsyncGenerator<number[], void> {
    for (const [graph, view] of this.#views.entries()) {
      for await (const ids of batchesOf(boundedCursor(view, kind, view.scan(kind, label))))
        yield shifted(ids, graph);
    }
  }

  /** The answer must keep the order of the ids, so each stretch of them from one graph is asked for in turn. */
  async *#neighbors(
    ids: readonly number[],
    direction: EdgeDirection,
    labels: readonly string[] | undefined,
  ): AsyncGenerator<NeighborBatch, void> {
    for (let start = 0, end = 0; start < ids.length; start = end) {
      const graph = graphOfId(ids[start]);
      while (end < ids.length && graphOfId(ids[end]) === graph) end++;
      const cursor = this.#views[graph].neighbors(ids.slice(start, end).map(localId), direction, labels);
      for await (const { inputs, runs } of batchesOf(cursor)) {
        yield {
          inputs: inputs.map((input) => start + input),
          runs: runs.map(({ label, others, edges }) => ({
            label,
            others: shifted(others, graph),
            edges: shifted(edges, graph),
          })),
        };
      }
    }
  }

  /** Asks each graph about its own ids, and puts the answers back in order. */
  async #ask<T>(
    ids: readonly number[],
    ask: (view: View, own: number[]) => MaybePromise<readonly T[]>,
  ): Promise<T[]> {
    const positions: number[][] = this.#views.map(() => []);
    ids.forEach((id, position) => positions[graphOfId(id)].push(position));
    const answers = new Array<T>(ids.length);
    for (const [graph, own] of positions.entries()) {
      if (own.length === 0) continue;
      const found = await ask(
        this.#views[graph],
        own.map((position) => localId(ids[position])),
      );
      own.forEach((position, i) => (answers[position] = found[i]));
    }
    return answers;
  }
}

function shifted(ids: readonly number[], graph: number): number[] {
  return ids.map((id) => graph * IDS_PER_GRAPH + id);
}
