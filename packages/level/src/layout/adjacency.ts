// A vertex's adjacency record holds the root of a tree for each label, ordered by the label's number.
import type { EdgeDirection } from '@edgewise/core/storage';
import type { Target } from '../key-value/source.js';
import type { ByteReader, ByteWriter } from './bytes.js';
import { EMPTY_CHUNK, readChunk, writeChunk } from './chunks.js';
import { changeTree, type EdgeTree, type TreeChange } from './edge-tree.js';
import { writeRecords } from './records.js';
import { sortedOrder } from './sort.js';

const EDGES_PER_STEP = 8192;

/** Edges as columns, with the numbers of their labels. */
export type NumberedEdges = Readonly<Record<'ids' | 'labels' | 'sources' | 'targets', ArrayLike<number>>>;

/** Edges as one of their ends sees them, ordered by that end, label, other end and id. */
type Rows = Readonly<Record<'vertices' | 'labels' | 'others' | 'edges', Float64Array>>;

export function readTrees(
  record: ByteReader | undefined,
  vertex: number,
  direction: EdgeDirection,
): EdgeTree[] {
  const trees: EdgeTree[] = [];
  while (record && !record.done) {
    const label = record.number();
    const root = readChunk(record);
    const count = root.children ? record.number() : root.edges.length;
    const nextChunk = root.children ? record.number() : 0;
    trees.push({ vertex, direction, label, count, nextChunk, root });
  }
  return trees;
}

/** Adds edges to the adjacency of both their ends, or removes them. It pauses between steps of bounded size. */
export function* changeAdjacency(
  target: Target,
  edges: NumberedEdges,
  adding: boolean,
): Generator<void, void> {
  const { ids, labels, sources, targets } = edges;
  for (const direction of ['out', 'in'] as const) {
    const [vertices, others] = direction === 'out' ? [sources, targets] : [targets, sources];
    const order = sortedOrder([vertices, labels, others, ids]);
    for (let start = 0; start < order.length; start += EDGES_PER_STEP) {
      const step = order.subarray(start, start + EDGES_PER_STEP);
      const rows = {
        vertices: pick(vertices, step),
        labels: pick(labels, step),
        others: pick(others, step),
        edges: pick(ids, step),
      };
      changeRecords(target, direction, rows, adding);
      yield;
    }
  }
}

function pick(column: ArrayLike<number>, positions: Uint32Array): Float64Array {
  const picked = new Float64Array(positions.length);
  for (let i = 0; i < positions.length; i++) picked[i] = column[positions[i]];
  return picked;
}

function changeRecords(target: Target, direction: EdgeDirection, rows: Rows, adding: boolean): void {
  const vertices: number[] = [];
  const starts: number[] = [];
  for (let row = 0; row < rows.vertices.length; row++) {
    if (row > 0 && rows.vertices[row] === rows.vertices[row - 1]) continue;
    vertices.push(rows.vertices[row]);
    starts.push(row);
  }
  starts.push(rows.vertices.length);
  writeRecords(target, direction, vertices, (position, record, present) => {
    const vertex = vertices[position];
    const trees = readTrees(present, vertex, direction);
    const end = starts[position + 1];
    for (let row = starts[position], at = 0; row < end;) {
      const label = rows.labels[row];
      const change: TreeChange = { others: [], edges: [], adding };
      for (; row < end && rows.labels[row] === label; row++) {
        change.others.push(rows.others[row]);
        change.edges.push(rows.edges[row]);
      }
      while (at < trees.length && trees[at].label < label) at++;
      if (trees.at(at)?.label !== label) {
        trees.splice(at, 0, { vertex, direction, label, count: 0, nextChunk: 0, root: EMPTY_CHUNK });
      }
      changeTree(target, trees[at], change);
    }
    writeTrees(record, trees);
  });
}

function writeTrees(record: ByteWriter, trees: readonly EdgeTree[]): void {
  for (const { label, root, count, nextChunk } of trees) {
    if (root.edges.length === 0) continue;
    writeChunk(record.number(label), root);
    if (root.children) record.number(count).number(nextChunk);
  }
}
