// The edges of one vertex, direction and label are a B+ tree. Its root lies in the vertex's adjacency record,
// and for most vertices is all there is. The other chunks are found by number, so no iterator is needed.
import type { EdgeDirection } from '@edgewise/core/storage';
import { damaged } from '../errors.js';
import type { Source, Target } from '../key-value/source.js';
import { ByteReader, ByteWriter } from './bytes.js';
import {
  changeLeaf,
  type Chunk,
  comparePairs,
  type Pairs,
  readChunk,
  splitChunk,
  writeChunk,
} from './chunks.js';
import { numberKey, TABLES } from './keys.js';

export interface EdgeTree {
  readonly vertex: number;
  readonly direction: EdgeDirection;
  readonly label: number;
  /** How many edges it holds. */
  count: number;
  /** The number that the next new chunk gets. */
  nextChunk: number;
  root: Chunk;
}

/** Edges to add to a tree, or to remove from it. */
export interface TreeChange extends Pairs {
  readonly adding: boolean;
}

interface Branch extends Pairs {
  readonly children: number[];
}

/** The leaves of a tree, in order. Each is read when it is asked for. */
export function* leavesOf(source: Source, tree: EdgeTree, chunk = tree.root): Generator<Pairs, void> {
  if (!chunk.children) yield chunk;
  for (const child of chunk.children ?? []) yield* leavesOf(source, tree, load(source, tree, child));
}

/** Changes a tree, rewriting only the chunks on the way to the edges. */
export function changeTree(target: Target, tree: EdgeTree, change: TreeChange): void {
  let root = changeChunk(target, tree, tree.root, change, 0, change.edges.length);
  for (let parts = splitChunk(root); parts.length > 1; parts = splitChunk(root)) {
    const branch: Branch = { others: [], edges: [], children: [] };
    for (const part of parts) adopt(target, tree, branch, part, tree.nextChunk++);
    root = branch;
  }
  while (root.children?.length === 1) {
    const [only] = root.children;
    root = load(target, tree, only);
    target.set(chunkKey(tree, only), null);
  }
  tree.root = root;
  tree.count += change.adding ? change.edges.length : -change.edges.length;
}

/** Applies the pairs from `start` to `end`. The result may be empty or too large: that is for its parent. */
function changeChunk(
  target: Target,
  tree: EdgeTree,
  chunk: Chunk,
  change: TreeChange,
  start: number,
  end: number,
): Chunk {
  const { children } = chunk;
  if (!children) return changeLeaf(chunk, change, start, end, change.adding);
  const branch: Branch = { others: [], edges: [], children: [] };
  children.forEach((child, i) => {
    let stop = i === children.length - 1 ? end : start;
    while (stop < end && comparePairs(change, stop, chunk, i + 1) < 0) stop++;
    if (stop === start) return link(branch, chunk, i, child);
    const parts = splitChunk(changeChunk(target, tree, load(target, tree, child), change, start, stop));
    if (parts.length === 0) target.set(chunkKey(tree, child), null);
    parts.forEach((part, j) => adopt(target, tree, branch, part, j === 0 ? child : tree.nextChunk++));
    start = stop;
  });
  return branch;
}

function adopt(target: Target, tree: EdgeTree, branch: Branch, chunk: Chunk, number: number): void {
  target.set(chunkKey(tree, number), writeChunk(new ByteWriter(), chunk).take());
  link(branch, chunk, 0, number);
}

function link(branch: Branch, firsts: Pairs, position: number, child: number): void {
  branch.others.push(firsts.others[position]);
  branch.edges.push(firsts.edges[position]);
  branch.children.push(child);
}

function load(source: Source, tree: EdgeTree, number: number): Chunk {
  const bytes = source.get(chunkKey(tree, number));
  if (!bytes) throw damaged(`some edges of vertex ${tree.vertex} are missing`);
  return readChunk(new ByteReader(bytes));
}

function chunkKey({ direction, vertex, label }: EdgeTree, number: number): string {
  return TABLES.chunks + TABLES[direction] + numberKey(vertex) + numberKey(label) + numberKey(number);
}
