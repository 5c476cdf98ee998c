// A workload of small commits. After count n, the keyspace has the entries 1 to n, and entry 0 is that of n.
import assert from 'node:assert/strict';

const keyOf = (count) => Uint8Array.of(count >> 8, count);
const valueOf = (count) => new TextEncoder().encode(`count ${count}.`.padEnd(500));

export async function commitCount(store, count, durability = 'full', ballast = 0) {
  const view = await store.write({ durability });
  try {
    await view.setEntries([keyOf(0), keyOf(count)], [valueOf(count), valueOf(count)]);
    if (ballast > 0) await view.setEntries([Uint8Array.of(255)], [new Uint8Array(ballast)]);
    await view.commit();
  } finally {
    await view.close();
  }
}

/** The count that a view shows. It fails unless a scan and a lookup agree on it. */
export async function countOf(view) {
  const values = [];
  const cursor = view.scanEntries([{ from: keyOf(1), to: Uint8Array.of(255) }], false);
  for (let batch = await cursor.next(); batch; batch = await cursor.next()) values.push(...batch.values);
  await cursor.close();
  values.forEach((value, i) => assert.deepEqual(value, valueOf(i + 1)));
  assert.deepEqual(await view.entries([keyOf(0)]), [values.at(-1)]);
  return values.length;
}

export async function latestCount(store) {
  const view = await store.read();
  return countOf(view).finally(() => view.close());
}
