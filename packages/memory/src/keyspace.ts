import { type EntryBatch, fromBinaryString, type KeyRange, toBinaryString } from '@edgewise/core/storage';
import sortedBtree from 'sorted-btree';

// The library is CommonJS: Node gives its exports as the default, and bundlers give the class.
const BTree = 'default' in sortedBtree ? sortedBtree.default : sortedBtree;

/** Keys are binary strings, which sort as their bytes do. So are short values, which take far less room that way. */
type Tree = InstanceType<typeof sortedBtree.default<string, Uint8Array | string>>;

const SHORT_VALUE = 32;
const FIRST_BATCH = 32;
const LARGEST_BATCH = 1024;

/** The ordered keyspace, as a B-tree that is copied on write. */
export class Keyspace {
  readonly #tree: Tree;

  constructor(tree: Tree = new BTree(undefined, compareKeys)) {
    this.#tree = tree;
  }

  fork(): Keyspace {
    return new Keyspace(this.#tree.clone());
  }

  get(key: Uint8Array): Uint8Array | undefined {
    const value = this.#tree.get(toBinaryString(key));
    return value === undefined ? undefined : bytesOf(value);
  }

  set(key: Uint8Array, value: Uint8Array | null): void {
    if (value)
      this.#tree.set(toBinaryString(key), value.length <= SHORT_VALUE ? toBinaryString(value) : value);
    else this.#tree.delete(toBinaryString(key));
  }

  *scan(ranges: readonly KeyRange[], reverse: boolean): Generator<EntryBatch, void> {
    let batch = { inputs: [] as number[], keys: [] as Uint8Array[], values: [] as Uint8Array[] };
    let size = FIRST_BATCH;
    for (let input = 0; input < ranges.length; input++) {
      const from = toBinaryString(ranges[input].from);
      const to = toBinaryString(ranges[input].to);
      for (const [key, value] of reverse
        ? this.#tree.entriesReversed(to, undefined, true)
        : this.#tree.entries(from)) {
        if (key < from || key >= to) break;
        batch.inputs.push(input);
        batch.keys.push(fromBinaryString(key));
        if (batch.values.push(bytesOf(value)) < size) continue;
        yield batch;
        batch = { inputs: [], keys: [], values: [] };
        size = Math.min(4 * size, LARGEST_BATCH);
      }
    }
    if (batch.keys.length > 0) yield batch;
  }
}

function bytesOf(value: Uint8Array | string): Uint8Array {
  return typeof value === 'string' ? fromBinaryString(value) : value;
}

function compareKeys(left: string, right: string): number {
  if (left < right) return -1;
  return left === right ? 0 : 1;
}
