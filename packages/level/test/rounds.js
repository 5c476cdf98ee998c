// A workload on the storage contract, for tests and for the processes that they start. After round n, the
// vertices 0 to n * SIZE - 1 are there, each with an edge to vertex 0, and the first SIZE say that it is round n.
import assert from 'node:assert/strict';

export const OPTIONS = { readOnly: false, create: true, migrate: true, lockTimeout: 0, archive: false };
export const SIZE = 300;

const range = (start, count) => Array.from({ length: count }, (_, i) => start + i);
const stamp = (round) => ({ keys: ['round', 'text'], values: [round, `round ${round} `.repeat(10)] });

export async function writeRound(view, round) {
  const ids = range((round - 1) * SIZE, SIZE);
  const each = (value) => ids.map(() => value);
  await view.addVertices(ids, each([`Round${round}`]), each(stamp(round)));
  await view.addEdges({ ids, labels: each('TO'), sources: ids, targets: each(0) }, each(stamp(round)));
  await view.setProperties('vertex', range(0, SIZE), each(stamp(round)));
  await view.setEntries(
    ids.map((id) => Uint8Array.of(id >> 8, id)),
    each(Uint8Array.of(1)),
  );
}

export async function commitRound(store, round, durability = 'full') {
  const view = await store.write({ durability });
  try {
    await writeRound(view, round);
    await view.commit();
  } finally {
    await view.close();
  }
}

async function count(cursor, sizeOf = (batch) => batch.length) {
  let sum = 0;
  for (let batch = await cursor.next(); batch; batch = await cursor.next()) sum += sizeOf(batch);
  await cursor.close();
  return sum;
}

/** The round that a view shows. It fails unless all parts of the graph agree on it. */
export async function roundOf(view) {
  const total = await count(view.scan('vertex'));
  const round = total / SIZE;
  const stamps = await view.properties('vertex', range(0, SIZE));
  assert.deepEqual(stamps, Array(SIZE).fill(round === 0 ? undefined : stamp(round)));
  const everything = { from: Uint8Array.of(0), to: Uint8Array.of(255) };
  const ids = range(0, total + SIZE);
  const totals = [
    await count(view.scan('edge', 'TO')),
    await count(view.neighbors([0], 'in'), ({ runs }) => runs.flatMap((run) => run.edges).length),
    await count(view.scanEntries([everything], false), ({ keys }) => keys.length),
    (await view.degrees(ids, 'out')).filter(Boolean).length,
    (await view.edgeEnds(ids)).filter(Boolean).length,
    (await view.vertexLabels(ids)).filter(Boolean).length,
  ];
  assert.deepEqual(totals, Array(totals.length).fill(total));
  return round;
}

export async function latestRound(store) {
  const view = await store.read();
  return roundOf(view).finally(() => view.close());
}
