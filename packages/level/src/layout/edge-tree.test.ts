import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Target } from '../key-value/source.js';
import { changeAdjacency, edgeRows, readTrees } from './adjacency.js';
import { leavesOf } from './edge-tree.js';
import { recordFinder } from './records.js';

const HUB = Number.MAX_SAFE_INTEGER;

it('keeps a tree of three levels in order, changes little of it for one edge, and leaves nothing behind', () => {
  const stored = new Map<string, Uint8Array>();
  let bytesWritten = 0;
  const target = {
    get: (key) => stored.get(key),
    set(key, value) {
      bytesWritten += value?.length ?? 0;
      if (value) stored.set(key, value);
      else stored.delete(key);
    },
  } as Target;
  const others = fc.sample(fc.nat(5000), { seed: 1, numRuns: 40_001 }).map((other) => other * 2 ** 40);
  const change = (ids: number[], adding: boolean) => {
    const edges = { ids, labels: [], sources: ids.map(() => HUB), targets: ids.map((id) => others[id]) };
    Array.from(
      changeAdjacency(
        target,
        edgeRows(
          edges,
          ids.map(() => 1),
        ),
        adding,
      ),
    );
  };
  const expectEdges = (ids: number[]) => {
    const [tree] = readTrees(recordFinder(target, 'out')(HUB), HUB, 'out');
    const ordered = ids.toSorted((a, b) => others[a] - others[b] || a - b);
    expect([...leavesOf(target, tree)].flatMap((leaf) => leaf.edges).join()).toBe(ordered.join());
    expect(tree.count).toBe(ids.length);
  };
  const all = [...others.keys()];

  change(all.slice(20_000, 40_000).reverse(), true);
  change(all.slice(0, 20_000), true);
  bytesWritten = 0;
  change([40_000], true);
  expect(bytesWritten).toBeLessThan(6000);
  expectEdges(all);

  const few = all.filter((id) => id % 1000 === 0);
  change(
    all.filter((id) => id % 1000 !== 0),
    false,
  );
  expectEdges(few);
  change(few, false);
  expect(stored.size).toBe(0);
});
