// A vertex's adjacency record holds the root of a tree for each label, ordered by the label's number.
import type { EdgeColumns, EdgeDirection } from '@edgewise/core/storage';
import type { Target } from '../key-value/source.js';
import type { ByteReader, ByteWriter } from './bytes.js';
import { EMPTY_CHUNK, readChunk, writeChunk } from './chunks.js';
import { changeTree, type EdgeTree, type TreeChange } from './edge-tree.js';
import { writeRecords } from './records.js';
import { type Cells, sortInSteps } from './sort.js';

const EDGES_PER_STEP = 8192;

const [SOURCE, LABEL, TARGET, ID] = [0, 1, 2, 3];
const EDGE_WIDTH = 4;

/** For each direction, the column of the vertex and that of the other end. */
const ENDS = { out: [SOURCE, TARGET], in: [TARGET, SOURCE] } as const;

/** Edges as rows of numbers. Unlike columns, they cost one cache miss each when read in another order. */
export type EdgeRows = Cells;

export function edgeRows({ ids, sources, targets }: EdgeColumns, labels: readonly number[]): EdgeRows {
  const rows = new Float64Array(EDGE_WIDTH * ids.length);
  for (let i = 0, row = 0; i < ids.length; i++, row += EDGE_WIDTH) {
    rows[row + SOURCE] = sources[i];
    rows[row + LABEL] = labels[i];
    rows[row + TARGET] = targets[i];
    rows[row + ID] = ids[i];
  }
  return fitsIn32Bits(rows) ? new Uint32Array(rows) : rows;
}

function fitsIn32Bits(cells: Float64Array): boolean {
  for (let i = 0; i < cells.length; i++) {
    if (cells[i] > 0xffffffff) return false;
  }
  return true;
}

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
export function* changeAdjacency(target: Target, rows: EdgeRows, adding: boolean): Generator<void, void> {
  for (const direction of ['out', 'in'] as const) {
    const [near, far] = ENDS[direction];
    const order = yield* sortInSteps(rows, [near, LABEL, far, ID]);
    for (let start = 0; start < order.length; start += EDGES_PER_STEP) {
      changeRecords(target, direction, pick(rows, order.subarray(start, start + EDGES_PER_STEP)), adding);
      yield;
    }
  }
}

function pick(rows: EdgeRows, positions: Uint32Array): EdgeRows {
  const length = EDGE_WIDTH * positions.length;
  const picked = rows instanceof Uint32Array ? new Uint32Array(length) : new Float64Array(length);
  for (let i = 0; i < picked.length; i += EDGE_WIDTH) {
    const row = EDGE_WIDTH * positions[i / EDGE_WIDTH];
    picked[i + SOURCE] = rows[row + SOURCE];
    picked[i + LABEL] = rows[row + LABEL];
    picked[i + TARGET] = rows[row + TARGET];
    picked[i + ID] = rows[row + ID];
  }
  return picked;
}

/** The rows are ordered by vertex, label, other end and id. */
function changeRecords(target: Target, direction: EdgeDirection, rows: EdgeRows, adding: boolean): void {
  const [near, far] = ENDS[direction];
  const vertices: number[] = [];
  const starts: number[] = [];
  for (let row = 0; row < rows.length; row += EDGE_WIDTH) {
    if (row > 0 && rows[row + near] === rows[row - EDGE_WIDTH + near]) continue;
    vertices.push(rows[row + near]);
    starts.push(row);
  }
  starts.push(rows.length);
  writeRecords(target, direction, vertices, (position, record, present) => {
    const vertex = vertices[position];
    const trees = readTrees(present, vertex, direction);
    const end = starts[position + 1];
    for (let row = starts[position], at = 0; row < end;) {
      const label = rows[row + LABEL];
      const change: TreeChange = { others: [], edges: [], adding };
      for (; row < end && rows[row + LABEL] === label; row += EDGE_WIDTH) {
        change.others.push(rows[row + far]);
        change.edges.push(rows[row + ID]);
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
