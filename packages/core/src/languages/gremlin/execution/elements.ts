// Reads what belongs to the items of a batch, with one call to storage for each kind of element among them.
import { readProperty, readRecords as readStored } from '../../../engine/functions/element-access.js';
import { QueryError } from '../../../errors/query-error.js';
import { andThen, type MaybePromise } from '../../../runtime/maybe-promise.js';
import type { EdgeEnds, ElementKind } from '../../../storage/contract.js';
import type { PropertyRecord } from '../../../values/property-record.js';
import { EdgeRef, VertexRef } from '../../../values/references.js';
import { T, type Token } from '../builder/tokens.js';
import { type Element, Entry, isElement, type Item, ItemMap, Property } from '../items/item.js';
import { fromStored } from '../items/stored.js';
import { describeItem } from '../items/text.js';
import type { TraversalRun } from './traversal-run.js';
import type { TraverserBatch } from './traverser.js';

/** The label of a vertex that has none. */
export const DEFAULT_LABEL = 'vertex';

const ONLY_DEFAULT_LABEL = [DEFAULT_LABEL];

export function kindOf(element: Element): ElementKind {
  return element instanceof VertexRef ? 'vertex' : 'edge';
}

export function wrongInput(step: string, expected: string, item: Item): QueryError {
  return new QueryError('TypeError', `${step}() works on ${expected}, not on ${describeItem(item)}`);
}

export function vertexIds(step: string, batch: TraverserBatch): number[] {
  return batch.map(({ item }) => {
    if (item instanceof VertexRef) return item.id;
    throw wrongInput(step, 'vertices', item);
  });
}

export function readEnds(
  run: TraversalRun,
  step: string,
  batch: TraverserBatch,
): MaybePromise<readonly (EdgeEnds | undefined)[]> {
  const ids = batch.map(({ item }) => {
    if (item instanceof EdgeRef) return item.id;
    throw wrongInput(step, 'edges', item);
  });
  return run.reader.view.edgeEnds(ids);
}

/** @param other - Answers for an item that is no element. */
function readEach<R>(
  batch: TraverserBatch,
  read: (kind: ElementKind, ids: readonly number[]) => MaybePromise<readonly R[]>,
  other: (item: Item) => R,
): MaybePromise<readonly R[]> {
  const vertices: number[] = [];
  const edges: number[] = [];
  for (const { item } of batch) {
    if (item instanceof VertexRef) vertices.push(item.id);
    else if (item instanceof EdgeRef) edges.push(item.id);
  }
  if (vertices.length === batch.length) return read('vertex', vertices);
  if (edges.length === batch.length) return read('edge', edges);
  return andThen(vertices.length > 0 ? read('vertex', vertices) : [], (ofVertices) =>
    andThen(edges.length > 0 ? read('edge', edges) : [], (ofEdges) => {
      let vertex = 0;
      let edge = 0;
      return batch.map(({ item }) => {
        if (item instanceof VertexRef) return ofVertices[vertex++];
        return item instanceof EdgeRef ? ofEdges[edge++] : other(item);
      });
    }),
  );
}

/** One property of each element, or one value of each map. */
export function readValues(
  run: TraversalRun,
  step: string,
  batch: TraverserBatch,
  key: string,
): MaybePromise<readonly (Item | undefined)[]> {
  return readEach<Item | undefined>(
    batch,
    (kind, ids) =>
      andThen(readProperty(run, kind, ids, key), (values) =>
        values.map((value) => (value === null ? undefined : fromStored(value))),
      ),
    (item) => {
      if (item instanceof ItemMap) return item.get(key);
      if (item instanceof Property) return undefined;
      throw wrongInput(step, 'vertices, edges and maps', item);
    },
  );
}

/** All properties of each element. A property has none of its own. */
export function readRecords(
  run: TraversalRun,
  step: string,
  batch: TraverserBatch,
): MaybePromise<readonly (PropertyRecord | undefined)[]> {
  return readEach(
    batch,
    (kind, ids) => readStored(run, kind, ids),
    (item) => {
      if (item instanceof Property) return undefined;
      throw wrongInput(step, 'vertices and edges', item);
    },
  );
}

/** The labels of each element, of which there is at least one. The label of a property is its key. */
export function readLabels(
  run: TraversalRun,
  step: string,
  batch: TraverserBatch,
): MaybePromise<readonly (readonly string[] | undefined)[]> {
  return readEach(
    batch,
    (kind, ids) =>
      andThen(run.reader.labels(kind, ids), (lists) =>
        lists.map((labels) => (labels?.length === 0 ? ONLY_DEFAULT_LABEL : labels)),
      ),
    (item) => {
      if (item instanceof Property) return [item.key];
      throw wrongInput(step, 'vertices and edges', item);
    },
  );
}

/** What a token of `T` stands for in each item. */
export function readToken(
  run: TraversalRun,
  step: string,
  batch: TraverserBatch,
  token: Token,
): MaybePromise<readonly (Item | undefined)[]> {
  if (token === T.label && !(batch[0].item instanceof ItemMap)) {
    return andThen(readLabels(run, step, batch), (lists) => lists.map((labels) => labels?.[0]));
  }
  return batch.map(({ item }) => {
    if (item instanceof ItemMap) return item.get(token);
    if (token === T.id) {
      if (isElement(item)) return item.id;
      if (item instanceof Property && item.element instanceof VertexRef)
        return `${item.element.id}:${item.key}`;
    } else if (token !== T.label && (item instanceof Property || item instanceof Entry)) {
      return token === T.key ? item.key : item.value;
    }
    throw wrongInput(step, token === T.id || token === T.label ? 'vertices and edges' : 'properties', item);
  });
}
