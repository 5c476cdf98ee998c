import fc from 'fast-check';
import { expect, test } from 'vitest';
import { edgesOf, emptyGraph, propertiesOf, verticesOf } from '../../test/files.js';
import { bulk, type BulkProgress } from '../index.js';

test('edges find vertices by key or id, across commits', async () => {
  const db = await emptyGraph();
  const root = await db.addVertex('N', { n: 'root' });
  const reports: BulkProgress[] = [];
  const writer = bulk(db, { commitEvery: 4, onProgress: (progress) => reports.push(progress) });
  for (let n = 0; n < 3; n++) {
    await writer.addVertex('N', { n }, n);
    await writer.addEdge(n === 0 ? root : n - 1, n, 'NEXT', { n }, `e${n}`);
  }
  expect(await db.edgeCount()).toBe(2);
  expect(await writer.close()).toEqual({ operations: 6, vertices: 3, edges: 3, errors: [] });
  expect(reports.map(({ operations }) => operations)).toEqual([4, 6]);
  expect(await edgesOf(db, 'n')).toEqual(['root-NEXT->0', '0-NEXT->1', '1-NEXT->2']);
  expect(await db.getEdge(writer.edgeId('e2')!)).toMatchObject({
    target: writer.vertexId(2),
    properties: { n: 2 },
  });
  await expect(writer.addVertex('N')).rejects.toMatchObject({ code: 'CLOSED' });
});

test.each([1, 3, 100])(
  'upserts, updates and removals act in order, committing every %i',
  async (commitEvery) => {
    const db = await emptyGraph();
    {
      await using writer = bulk(db, { commitEvery });
      await writer.upsertVertex('N', { id: 'a', v: 1 }, { x: 1, y: 1 }, 'a');
      await writer.upsertVertex('N', { id: 'a', v: 1 }, { x: 2 });
      await writer.upsertVertex('N', { id: 'a', v: 2 });
      await writer.addVertex('N', { id: 'old' }, 'b');
      await writer.addEdge('a', 'b', 'GONE');
      await writer.removeVertex('b');
      await writer.addVertex('N', { id: 'b' }, 'b');
      await writer.upsertEdge('a', 'b', 'E', { p: 1, q: 1 }, 'e');
      await writer.upsertEdge('a', 'b', 'E', { q: null });
      await writer.updateEdge('e', { r: 1 });
      await writer.addEdge('b', 'a', 'GONE', {}, 'f');
      await writer.removeEdge('f');
      await writer.updateVertex('a', { y: null });
    }
    expect(await propertiesOf(db)).toEqual([{ id: 'a', v: 1, x: 2 }, { id: 'a', v: 2 }, { id: 'b' }]);
    expect(await edgesOf(db)).toEqual(['a-E->b']);
    expect((await db.query('MATCH ()-[r]->() RETURN properties(r) AS r')).rows).toEqual([
      { r: { p: 1, r: 1 } },
    ]);
  },
);

test('bad calls are collected, and the others stay', async () => {
  const db = await emptyGraph();
  await db.query('CREATE CONSTRAINT FOR (n:N) REQUIRE n.id IS UNIQUE');
  const writer = bulk(db, { onError: 'skip' });
  await writer.addVertex('N', { id: 1 }, 'a');
  await writer.addVertex('N', { id: 1 }, 'b');
  await writer.addVertex('N', { id: 2 }, 'a');
  await writer.addVertex('N', { id: Symbol() });
  await writer.addEdge('a', 'b', 'E');
  await writer.addEdge('a', { id: 999 }, 'E');
  await writer.addEdge('a', 'a', 'E');
  const { errors, operations } = await writer.close();
  expect(errors.map(({ index, error }) => `${index} ${error.code}`)).toEqual([
    '1 CONSTRAINT_VIOLATION',
    '2 DUPLICATE_KEY',
    '3 INVALID_ARGUMENT',
    '4 VERTEX_NOT_FOUND',
    '5 VERTEX_NOT_FOUND',
  ]);
  expect([operations, writer.vertexId('b'), await edgesOf(db)]).toEqual([2, undefined, ['1-E->1']]);
});

test('a failure stops the writer, says how much stays, and is thrown once', async () => {
  const db = await emptyGraph();
  const work = async () => {
    await using writer = bulk(db, { commitEvery: 2 });
    for (const key of ['a', 'b', 'c', 'a', 'd']) await writer.addVertex('N', {}, key);
  };
  await expect(work()).rejects.toMatchObject({ code: 'DUPLICATE_KEY', committed: { vertices: 2 } });
  expect(await db.vertexCount()).toBe(2);
});

test('a failure of calls that nobody awaited comes out at disposal', async () => {
  const db = await emptyGraph();
  for (const properties of [{}, { bad: Symbol() }]) {
    const writer = bulk(db, { commitEvery: 1 });
    void writer.addEdge('a', 'b', 'E', properties);
    await new Promise((resolve) => setTimeout(resolve, 10));
    await expect(writer[Symbol.asyncDispose]()).rejects.toMatchObject({ code: expect.any(String) });
  }
});

test('upserts in one batch give what they give one at a time', async () => {
  const properties = fc.dictionary(fc.constantFrom('a', 'b', 'c'), fc.nat(2), { noNullPrototype: true });
  const upsert = fc.tuple(
    fc.constantFrom('A', 'B'),
    properties.filter((match) => Object.keys(match).length > 0),
    fc.oneof(fc.constant({}), fc.constant({ a: null }), properties),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(upsert, { maxLength: 12, size: 'max' }), async (upserts) => {
      const [single, batched] = [await emptyGraph(), await emptyGraph()];
      for (const db of [single, batched]) await db.addVertex(['A', 'B'], { a: 0, b: 0 });
      const writer = bulk(batched, { onError: 'skip' });
      const refused: number[] = [];
      for (const [index, call] of upserts.entries()) {
        await single.upsertVertex(...call).catch(() => refused.push(index));
        await writer.upsertVertex(...call);
      }
      expect((await writer.close()).errors.map(({ index }) => index)).toEqual(refused);
      expect(await verticesOf(batched)).toEqual(await verticesOf(single));
    }),
    { seed: 8, numRuns: 100 },
  );
});
