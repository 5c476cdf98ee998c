import type { Graph, ReadableGraph, Transaction } from '@edgewise/core';
import {
  checkOptions,
  describeInput,
  fromJs,
  hostOf,
  invalidArgument,
  showValue,
  toJs,
  type Value,
  type ValueMap,
} from '@edgewise/core/internal';
import { inBatches, type PropertyRecord } from '@edgewise/core/storage';
import { BadElement, type FileEdge, type FileVertex } from '../elements/element.js';
import { freeName, recordMaker } from '../elements/records.js';
import { SELECTION_RULES, type SelectionOptions } from '../export/options.js';
import { Selection } from '../export/selection.js';
import { DEFAULT_EDGE_LABEL } from '../import/edge-queue.js';
import { type Key, keyOf } from '../import/id-map.js';
import { ID_PROPERTY } from '../import/key-spaces.js';
import { attributesOf, GRAPH_OPTIONS, labelAttributes } from './attributes.js';
import { OUR_ATTRIBUTE, readGraphology } from './read-graphology.js';

/** A graph as graphology's `Graph.from` takes it, and as its `export()` gives it. */
export interface GraphologyData {
  /** What kind of graph it is. */
  options: { type: 'directed'; multi: true; allowSelfLoops: true };
  /** Those of the graph as a whole. `edgewise` names the attributes that hold labels. */
  attributes: Record<string, unknown>;
  /** The vertices, with their ids as keys. The attribute `labels` has their labels. */
  nodes: { key: string; attributes: Record<string, unknown> }[];
  /** The edges, with their ids as keys. The attribute `label` has their label. */
  edges: { key: string; source: string; target: string; attributes: Record<string, unknown> }[];
}

/** A graphology graph, or what its `export()` gives. */
export type GraphologySource =
  | { export(): object }
  | { readonly nodes: readonly object[]; readonly edges?: readonly object[]; readonly attributes?: object };

/**
 * Gives one state of a graph in the form that graphology loads. All of it is held in memory.
 *
 * @example
 * ```ts
 * import { MultiDirectedGraph } from 'graphology';
 * const graph = MultiDirectedGraph.from(await toGraphology(db, { edgeLabel: 'KNOWS' }));
 * ```
 */
export async function toGraphology(db: ReadableGraph, options?: SelectionOptions): Promise<GraphologyData> {
  const { scope, settings } = hostOf(db);
  const given = checkOptions(options, SELECTION_RULES, 'toGraphology');
  const plain = (attributes: ValueMap): Record<string, unknown> =>
    toJs(attributes, settings.integers) as Record<string, unknown>;
  return await scope.read(async (reader, cancellation) => {
    const selection = await Selection.of(reader, cancellation, given);
    const names = await labelAttributes(selection);
    const data: GraphologyData = {
      options: { ...GRAPH_OPTIONS },
      attributes: { [OUR_ATTRIBUTE]: names },
      nodes: [],
      edges: [],
    };
    for await (const { ids, labels, properties } of selection.vertices()) {
      ids.forEach((id, i) => {
        data.nodes.push({
          key: String(id),
          attributes: plain(attributesOf(properties[i], names.vertex, labels[i])),
        });
      });
    }
    for await (const { ids, labels, sources, targets, properties } of selection.edges()) {
      ids.forEach((id, i) => {
        const attributes = plain(attributesOf(properties[i], names.edge, labels[i]));
        data.edges.push({
          key: String(id),
          source: String(sources[i]),
          target: String(targets[i]),
          attributes,
        });
      });
    }
    return data;
  }, given);
}

/**
 * Adds a graphology graph to a graph, all or nothing. A node's key is kept as the property `id`, and the
 * attributes `labels` of a node and `label` of an edge become labels.
 *
 * @example
 * ```ts
 * const { vertices, edges } = await fromGraphology(db, graph);
 * ```
 */
export async function fromGraphology(
  db: Graph | Transaction,
  source: GraphologySource,
): Promise<{ vertices: number; edges: number }> {
  const { scope, settings } = hostOf(db);
  const elements = elementsOf(source, (part) => fromJs(part, settings.integers, 'the graphology graph'));
  return await scope.write(async (writer) => {
    const ids = new Map<Key, number>();
    const idOf = (key: Value): number => {
      const id = ids.get(keyOf(key));
      if (id !== undefined) return id;
      throw invalidArgument(`An edge ends at ${showValue(key)}, which is the key of no node`);
    };
    const vertexRecord = recordWithId(elements.vertices);
    for (const batch of inBatches(elements.vertices)) {
      const labels = batch.map((vertex) => [...new Set(vertex.labels)]);
      const added = await writer.addVertices(labels, batch.map(vertexRecord));
      batch.forEach(({ id }, i) => {
        if (ids.has(keyOf(id))) throw invalidArgument(`Two nodes have the key ${showValue(id)}`);
        ids.set(keyOf(id), added[i]);
      });
    }
    const edgeRecord = recordWithId(elements.edges);
    for (const batch of inBatches(elements.edges)) {
      const labels = batch.map(({ label }) => label ?? DEFAULT_EDGE_LABEL);
      const [sources, targets] = (['source', 'target'] as const).map((end) =>
        batch.map((edge) => idOf(edge[end])),
      );
      await writer.addEdges({ labels, sources, targets }, batch.map(edgeRecord));
    }
    return { vertices: elements.vertices.length, edges: elements.edges.length };
  });
}

function elementsOf(
  source: GraphologySource,
  convert: (part: unknown) => Value,
): { vertices: FileVertex[]; edges: FileEdge[] } {
  const live = source as { export?(): object } | undefined;
  const { nodes, edges = [], attributes } = (live?.export?.() ?? source ?? {}) as Partial<GraphologyData>;
  if (!Array.isArray(nodes) || !Array.isArray(edges))
    throw invalidArgument(`fromGraphology takes a graphology graph, not ${describeInput(source)}`);
  const header = new Map([['attributes', convert({ [OUR_ATTRIBUTE]: attributes?.[OUR_ATTRIBUTE] })]]);
  const read = (item: unknown, section: 'vertex' | 'edge'): FileVertex | FileEdge => {
    try {
      return readGraphology({ value: convert(item), line: 0, section, header }, () => undefined)[0];
    } catch (error) {
      throw error instanceof BadElement ? invalidArgument(error.message) : error;
    }
  };
  return {
    vertices: nodes.map((node) => read(node, 'vertex') as FileVertex),
    edges: edges.map((edge) => read(edge, 'edge') as FileEdge),
  };
}

function recordWithId(
  all: readonly (FileVertex | FileEdge)[],
): (element: FileVertex | FileEdge) => PropertyRecord {
  const recordOf = recordMaker();
  const name = freeName(ID_PROPERTY, { has: (key) => all.some(({ properties }) => properties.has(key)) });
  return ({ id, isOurs, properties }) => recordOf(isOurs ? properties : new Map([[name, id], ...properties]));
}
