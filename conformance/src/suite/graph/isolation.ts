import type { GraphOptions, ReadableGraph } from '@edgewise/core';
import assert from 'node:assert/strict';
import type { Case } from '../case.js';
import { times } from '../harness/rows.js';
import { addTown, contentsOf, openGraph } from './fixtures.js';

const CACHES: Readonly<Record<string, GraphOptions>> = {
  'the default cache': {},
  'a tiny cache': { cacheSize: 4096 },
  'no cache': { cacheSize: 0 },
};

/** Enough vertices to lie on several pages of the cache. */
const FILLER = 2500;
const ROUNDS = 5;

const takingTurns = ([cache, options]: [string, GraphOptions]): Case => ({
  name: `old and new readers take turns on properties and neighbours, with ${cache}`,
  async run(place) {
    const db = await openGraph(place, options);
    const hub = await db.addVertex('Hub', { round: 0 });
    await db.query('UNWIND range(1, $count) AS i CREATE (:Filler {i: i})', { count: FILLER });
    const far = await db.addVertex('Far', { round: 0 });

    const verify = async (reader: ReadableGraph, round: number): Promise<void> => {
      const text =
        'MATCH (h:Hub), (f:Far) OPTIONAL MATCH (h)-[r]->(f) RETURN h.round AS h, f.round AS f, sum(r.w) AS w';
      const leaves = await reader.neighbors(hub.id, { label: 'NEW' });
      assert.deepEqual((await reader.query(text)).rows, [{ h: round, f: round, w: round * round }]);
      assert.deepEqual((await reader.getVertex(far.id))?.properties, { round });
      assert.deepEqual(
        leaves.map(({ properties }) => properties.round),
        round === 0 ? [] : [round],
      );
      assert.equal(await reader.degree(far.id, { direction: 'in' }), round);
      assert.equal(await reader.edgeCount('TO'), round);
    };

    const snapshots = [await db.snapshot()];
    for (let round = 1; round <= ROUNDS; round++) {
      for (const ending of ['rollback', 'commit'] as const) {
        const tx = await db.begin();
        await tx.query('MATCH (leaf:Leaf) DETACH DELETE leaf');
        await tx.addEdge(hub.id, (await tx.addVertex('Leaf', { round })).id, 'NEW');
        await tx.addEdge(hub.id, far.id, 'TO');
        await tx.query('MATCH (h:Hub)-[r:TO]->(f) SET h.round = $round, f.round = $round, r.w = $round', {
          round,
        });
        await verify(tx, round);
        await verify(db, round - 1);
        await tx[ending]();
      }
      snapshots.push(await db.snapshot());
      for (const old of [round - 1, round, 0, round]) await verify(snapshots[old], old);
    }
  },
});

export const GRAPH_ISOLATION_CASES: readonly Case[] = [
  {
    name: 'transaction() commits on return, and rolls back on a throw',
    async run(place) {
      const db = await openGraph(place);
      const { ada } = await db.transaction(addTown);
      const before = await contentsOf(db);
      assert.equal(before.vertices.length, 3);
      const failing = db.transaction(async (tx) => {
        await tx.removeVertex(ada.id);
        await addTown(tx);
        throw new RangeError('Changed my mind');
      });
      await assert.rejects(failing, RangeError);
      assert.deepEqual(await contentsOf(db), before);
      assert.deepEqual([await db.vertexCount(), await db.edgeCount()], [3, 4]);
    },
  },
  {
    name: 'a transaction is seen by itself alone, and closing rolls it back',
    async run(place) {
      const db = await openGraph(place);
      const tx = await db.begin();
      const { ada } = await addTown(tx);
      assert.deepEqual(await tx.getVertex(ada.id), ada);
      assert.equal(await db.getVertex(ada.id), undefined);
      await tx.close();
      assert.equal(tx.isOpen, false);
      assert.deepEqual(await contentsOf(db), { vertices: [], edges: [] });
    },
  },
  {
    name: 'a snapshot keeps what is removed after it',
    async run(place) {
      const db = await openGraph(place);
      const town = await addTown(db);
      const snapshot = await db.snapshot();
      await db.query('MATCH (n) DETACH DELETE n');
      assert.deepEqual(await contentsOf(db), { vertices: [], edges: [] });
      assert.deepEqual((await contentsOf(snapshot)).vertices, [town.ada, town.bo, town.cork]);
      assert.deepEqual(await snapshot.neighbors(town.cork.id), [town.ada]);
      await snapshot.close();
    },
  },
  ...Object.entries(CACHES).map(takingTurns),
  {
    name: 'concurrent transactions lose no update, on one graph or, if it is shared, on two',
    async run(place) {
      const db = await openGraph(place, { lockTimeout: 60_000 });
      const other = place.backend.capabilities.shared ? await openGraph(place, { lockTimeout: 60_000 }) : db;
      const { id } = await db.addVertex('Counter', { count: 0 });
      const increment = (i: number): Promise<void> =>
        (i % 2 === 0 ? db : other).transaction(async (tx) => {
          const counter = await tx.getVertex(id);
          await tx.updateVertex(id, { count: Number(counter?.properties.count) + 1 });
          await tx.addVertex('Receipt');
        });
      await Promise.all(times(30, increment));
      for (const graph of [db, other]) {
        assert.deepEqual((await graph.getVertex(id))?.properties, { count: 30 });
        assert.equal((await contentsOf(graph)).vertices.length, 31);
      }
    },
  },
  {
    name: "a commit ends what another graph's cache holds of it",
    needs: 'shared',
    async run(place) {
      const writer = await openGraph(place);
      const reader = await openGraph(place);
      const { ada, bo, cork } = await addTown(writer);
      const snapshot = await reader.snapshot();
      const look = async (source: ReadableGraph): Promise<unknown[]> => [
        (await source.query('MATCH (p:Person) RETURN sum(p.age) AS ages')).rows[0].ages,
        await source.degree(cork.id),
      ];
      assert.deepEqual(await look(reader), [39, 1]);
      await writer.updateVertex(ada.id, { age: 37 });
      await writer.addEdge(bo.id, cork.id, 'LIVES_IN');
      assert.deepEqual(await look(reader), [40, 2]);
      assert.deepEqual(await look(snapshot), [39, 1]);
      assert.deepEqual(await look(reader), [40, 2]);
    },
  },
];
