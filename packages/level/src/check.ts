import { type EdgeDirection, type ElementKind, StorageError } from '@edgewise/core/storage';
import { damaged } from './errors.js';
import { pagesOf, prefixSpan, type Source } from './key-value/source.js';
import { readTrees } from './layout/adjacency.js';
import type { ByteReader } from './layout/bytes.js';
import { leavesOf } from './layout/edge-tree.js';
import { numberInKey, TABLES } from './layout/keys.js';
import { ANY_LABEL, membersOf } from './layout/members.js';
import { IDS_PER_BLOCK, recordFinder, type RecordTable } from './layout/records.js';

/** Reads every value, and compares the parts of the layout. Each test reports the first fault that it meets. */
export async function checkLayout(whole: Source, signal?: AbortSignal): Promise<string[]> {
  const source: Source = {
    ready: () => whole.ready(),
    get: (key) => whole.get(key),
    page(span, limit) {
      signal?.throwIfAborted();
      return whole.page(span, limit);
    },
  };
  const problems = new Set<string>();
  const tests = [
    ...Object.values(TABLES).map((prefix) => () => checkValues(source, prefix)),
    () => checkMembers(source, 'vertex'),
    () => checkMembers(source, 'edge'),
    () => checkTrees(source, 'out'),
    () => checkTrees(source, 'in'),
  ];
  for (const test of tests) {
    try {
      await test();
    } catch (error) {
      if (!(error instanceof StorageError) || error.code !== 'CORRUPTED') throw error;
      problems.add(error.message);
    }
  }
  return [...problems];
}

/** Reading verifies the checksums. A value that cannot be found by its key shows damage to LevelDB's indexes. */
async function checkValues(source: Source, prefix: string): Promise<void> {
  for await (const entries of pagesOf(source, prefixSpan(prefix))) {
    await source.ready();
    if (entries.some(([key]) => !source.get(key))) throw damaged('a stored value cannot be found by its key');
  }
}

async function checkMembers(source: Source, kind: ElementKind): Promise<void> {
  let stored = 0;
  await forEachRecord(source, kind, () => stored++);
  let listed = 0;
  for await (const ids of membersOf(source, kind, ANY_LABEL)) listed += ids.length;
  if (listed !== stored) throw damaged(`it lists ${listed} ${kind} ids, but has records for ${stored}`);
}

function checkTrees(source: Source, direction: EdgeDirection): Promise<void> {
  return forEachRecord(source, direction, (id, record) => {
    for (const tree of readTrees(record, id, direction)) {
      let count = 0;
      for (const leaf of leavesOf(source, tree)) count += leaf.edges.length;
      if (count !== tree.count) throw damaged(`vertex ${id} counts ${tree.count} edges, but lists ${count}`);
    }
  });
}

async function forEachRecord(
  source: Source,
  table: RecordTable,
  visit: (id: number, record: ByteReader) => void,
): Promise<void> {
  for await (const entries of pagesOf(source, prefixSpan(TABLES[table]))) {
    await source.ready();
    const find = recordFinder(source, table);
    for (const [key] of entries) {
      const first = numberInKey(key, 1) * IDS_PER_BLOCK;
      for (let slot = 0; slot < IDS_PER_BLOCK; slot++) {
        const record = find(first + slot);
        if (record) visit(first + slot, record);
      }
    }
  }
}
