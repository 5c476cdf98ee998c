import { QueryError } from '@edgewise/core';
import { MAX_BATCH_SIZE } from '@edgewise/core/storage';
import assert from 'node:assert/strict';
import type { Case } from '../case.js';
import { addTown, contentsOf, openGraph, reopenGraph } from './fixtures.js';

const ANSWERS: Readonly<Record<string, readonly unknown[]>> = {
  'MATCH (p:Person) WHERE p.age > 10 RETURN p.name AS x': ['Ada'],
  'MATCH (:Person)-[r]->() RETURN type(r) AS x ORDER BY x': ['FIXES', 'KNOWS', 'KNOWS', 'LIVES_IN'],
  'MATCH (:Robot)-[r]-() RETURN count(r) AS x': [3],
  'MATCH (n) OPTIONAL MATCH (n)-[:LIVES_IN]->(c) RETURN c.name AS x ORDER BY n.name': ['Cork', null, null],
  'MATCH p = (:City)-[*2]-(:Robot) RETURN length(p) AS x': [2, 2],
  'MATCH ()-[r:KNOWS]->() RETURN r.since AS x ORDER BY x': [2001, null],
  'MATCH (n) WITH n ORDER BY n.name SKIP 1 LIMIT 1 RETURN labels(n) AS x': [['Robot', 'Person']],
};

const TEMPORAL_VALUES = {
  date: '-0044-03-15',
  localtime: '23:59:59.999999999',
  time: '00:00:00.000000001-11:30',
  localdatetime: '9999-12-31T23:59:59.999999999',
  datetime: '2021-10-31T02:30+01:00[Europe/Berlin]',
  duration: 'P1Y2M3DT4H5M6.000000007S',
};

export const QUERY_CASES: readonly Case[] = [
  {
    name: 'patterns find what direct calls wrote',
    async run(place) {
      const db = await openGraph(place);
      await addTown(db);
      for (const [query, values] of Object.entries(ANSWERS)) {
        const { rows } = await db.query(query);
        assert.deepEqual({ query, rows }, { query, rows: values.map((x) => ({ x })) });
      }
    },
  },
  {
    name: 'direct calls find what queries wrote',
    async run(place) {
      const db = await openGraph(place);
      await db.execute('CREATE (:A {n: 1})-[:R {w: 1}]->(:B)-[:R]->(:C); MATCH (c:C) DETACH DELETE c');
      await db.query('MATCH (a:A)-[r]->(b) SET a.n = a.n + $step, b:Z REMOVE r.w, b:B', { step: 2 });
      const { vertices, edges } = await contentsOf(db);
      const found = vertices.map(({ labels, properties }) => JSON.stringify([labels, properties]));
      assert.deepEqual(found.sort(), ['[["A"],{"n":3}]', '[["Z"],{}]']);
      assert.deepEqual(
        edges.map(({ label, properties }) => [label, properties]),
        [['R', {}]],
      );
    },
  },
  {
    name: 'a statement that fails leaves nothing, and its transaction goes on',
    async run(place) {
      const db = await openGraph(place);
      const failing = 'UNWIND [1, 0] AS i CREATE (n:Lost)-[:LOST]->(n) SET n.x = 1 / i';
      await assert.rejects(db.query(failing), QueryError);
      await db.transaction(async (tx) => {
        await tx.query('CREATE (:Kept)');
        await assert.rejects(tx.query(failing), QueryError);
        await tx.query('CREATE (:Kept)');
      });
      const { vertices, edges } = await contentsOf(db);
      assert.deepEqual([vertices.map(({ labels }) => labels), edges], [[['Kept'], ['Kept']], []]);
      assert.deepEqual([await db.vertexCount(), await db.edgeCount()], [2, 0]);
    },
  },
  {
    name: 'temporal values and points are stored exactly',
    async run(place) {
      let db = await openGraph(place);
      const fields = Object.keys(TEMPORAL_VALUES).map((type) => `${type}: ${type}($${type})`);
      const text = `CREATE (n {${fields.join(', ')}, point: point({x: 0.1, y: -2.5})}) RETURN n`;
      const { rows } = await db.query(text, TEMPORAL_VALUES);
      db = await reopenGraph(place, db);
      const { vertices } = await contentsOf(db);
      assert.deepEqual(vertices, [rows[0].n]);
      for (const [type, value] of Object.entries(TEMPORAL_VALUES)) {
        assert.equal((vertices[0].properties[type] as { toString(): string }).toString(), value);
      }
    },
  },
  {
    name: 'a supernode is created, counted, streamed in part and deleted',
    async run(place) {
      const db = await openGraph(place);
      const count = MAX_BATCH_SIZE + 100;
      const hub = await db.addVertex('Hub');
      await db.query('MATCH (h:Hub) UNWIND range(1, $count) AS i CREATE (h)-[:R]->(:Leaf {i: i})', { count });
      assert.equal(await db.degree(hub.id), count);
      const { rows } = await db.query('MATCH (:Hub)-->(leaf) RETURN sum(leaf.i) AS total');
      assert.deepEqual(rows, [{ total: (count * (count + 1)) / 2 }]);
      for await (const row of db.stream('MATCH (:Hub)-->(leaf) RETURN labels(leaf) AS labels')) {
        assert.deepEqual(row, { labels: ['Leaf'] });
        break;
      }
      await db.removeVertex(hub.id);
      assert.deepEqual((await db.query('MATCH (leaf:Leaf)--() RETURN leaf')).rows, []);
      assert.deepEqual([await db.vertexCount(), await db.edgeCount()], [count, 0]);
    },
  },
];
