import type { ByteReader, ByteWriter } from './bytes.js';

const LEAF_SIZE = 256;
const BRANCH_SIZE = 64;

/** Edges of one vertex, as columns that are ordered by other end and then by id. */
export interface Pairs {
  readonly others: number[];
  readonly edges: number[];
}

/** A node of a B+ tree of edges. A branch has children, and its pairs are the first edge under each. */
export interface Chunk extends Pairs {
  readonly children: number[] | undefined;
}

export const EMPTY_CHUNK: Chunk = { others: [], edges: [], children: undefined };

export function writeChunk(writer: ByteWriter, { others, edges, children }: Chunk): ByteWriter {
  writer.number(2 * others.length + (children ? 1 : 0));
  for (let i = 0; i < others.length; i++) {
    writer.number(i === 0 ? others[0] : others[i] - others[i - 1]).number(edges[i]);
    if (children) writer.number(children[i]);
  }
  return writer;
}

export function readChunk(reader: ByteReader): Chunk {
  const header = reader.number();
  // Arrays that grow by pushing take more room, and these stay in the cache.
  const column = (): number[] => new Array<number>(header >> 1);
  const chunk: Chunk = {
    others: column(),
    edges: column(),
    children: header % 2 === 1 ? column() : undefined,
  };
  for (let i = 0, other = 0; i < header >> 1; i++) {
    chunk.others[i] = other += reader.number();
    chunk.edges[i] = reader.number();
    if (chunk.children) chunk.children[i] = reader.number();
  }
  return chunk;
}

/** Cuts a chunk into equal ones that are small enough: none if it is empty. */
export function splitChunk(chunk: Chunk): Chunk[] {
  const { length } = chunk.others;
  const count = Math.ceil(length / (chunk.children ? BRANCH_SIZE : LEAF_SIZE));
  if (count === 1) return [chunk];
  return Array.from({ length: count }, (_, i) => {
    const start = Math.floor((i * length) / count);
    const end = Math.floor(((i + 1) * length) / count);
    return {
      others: chunk.others.slice(start, end),
      edges: chunk.edges.slice(start, end),
      children: chunk.children?.slice(start, end),
    };
  });
}

export function comparePairs(left: Pairs, i: number, right: Pairs, j: number): number {
  return left.others[i] - right.others[j] || left.edges[i] - right.edges[j];
}

/** A leaf with, or without, the pairs from `start` to `end`. */
export function changeLeaf(leaf: Chunk, pairs: Pairs, start: number, end: number, adding: boolean): Chunk {
  const others: number[] = [];
  const edges: number[] = [];
  let kept = 0;
  const keep = (): void => {
    others.push(leaf.others[kept]);
    edges.push(leaf.edges[kept++]);
  };
  for (let i = start; i < end; i++) {
    while (kept < leaf.others.length && comparePairs(leaf, kept, pairs, i) < 0) keep();
    if (adding) {
      others.push(pairs.others[i]);
      edges.push(pairs.edges[i]);
    } else if (leaf.edges[kept] === pairs.edges[i]) {
      kept++;
    }
  }
  while (kept < leaf.others.length) keep();
  return { others, edges, children: undefined };
}
