import { Edge, float, Vertex } from '@edgewise/core';
import assert from 'node:assert/strict';
import type { Case } from '../case.js';
import { assertFails } from '../harness/assertions.js';
import { EXTREME_VALUES, ODD_NAMES } from '../harness/extremes.js';
import { addTown, byId, collect, contentsOf, openGraph, reopenGraph } from './fixtures.js';

export const DIRECT_CALL_CASES: readonly Case[] = [
  {
    name: 'addVertex and addEdge give what getVertex and getEdge then find',
    async run(place) {
      const db = await openGraph(place);
      const { ada, bo, knows } = await addTown(db);
      assert.deepEqual(bo, new Vertex(bo.id, ['Robot', 'Person'], { name: 'Bo', age: 3 }));
      assert.deepEqual(knows, new Edge(knows.id, 'KNOWS', ada.id, bo.id, { since: 2001 }));
      assert.deepEqual(await db.getVertex(bo.id), bo);
      assert.deepEqual(await db.getEdge(knows.id), knows);
      assert.equal(await db.getVertex(999), undefined);
      assert.equal(await db.getEdge(Number.MAX_SAFE_INTEGER), undefined);
    },
  },
  {
    name: 'vertices and edges choose by label, ends and properties',
    async run(place) {
      const db = await openGraph(place);
      const { ada, bo, cork, knows, knowsToo, loop, livesIn } = await addTown(db);
      assert.deepEqual(await contentsOf(db), {
        vertices: [ada, bo, cork],
        edges: [knows, knowsToo, loop, livesIn],
      });
      assert.deepEqual(await collect(db.vertices({ label: 'Person' })), [ada, bo]);
      assert.deepEqual(await collect(db.vertices({ label: 'Person', where: { age: 3 } })), [bo]);
      assert.deepEqual(await collect(db.vertices({ where: { name: 'Cork' } })), [cork]);
      assert.deepEqual(await collect(db.vertices({ label: 'Absent' })), []);
      assert.deepEqual(await collect(db.edges({ label: 'KNOWS' })), [knows, knowsToo]);
      assert.deepEqual(byId(await collect(db.edges({ target: bo.id }))), [knows, knowsToo, loop]);
      assert.deepEqual(await collect(db.edges({ source: ada.id, target: cork.id })), [livesIn]);
      assert.deepEqual(await collect(db.edges({ source: ada.id, where: { since: 2001 } })), [knows]);
    },
  },
  {
    name: 'neighbors gives distinct vertices, and degree counts edges',
    async run(place) {
      const db = await openGraph(place);
      const { ada, bo, cork } = await addTown(db);
      assert.deepEqual(byId(await db.neighbors(ada.id)), [bo, cork]);
      assert.deepEqual(byId(await db.neighbors(bo.id)), [ada, bo]);
      assert.deepEqual(await db.neighbors(ada.id, { direction: 'in' }), []);
      assert.deepEqual(await db.neighbors(ada.id, { direction: 'out', label: 'KNOWS' }), [bo]);
      assert.equal(await db.degree(ada.id), 3);
      assert.equal(await db.degree(bo.id, { direction: 'out' }), 1);
      assert.equal(await db.degree(bo.id, { direction: 'in', label: 'KNOWS' }), 2);
    },
  },
  {
    name: 'updates merge, null removes, and labels keep the order in which they were added',
    async run(place) {
      const db = await openGraph(place);
      const { ada, knows } = await addTown(db);
      await db.updateVertex(ada.id, { age: null, pilot: true });
      await db.updateEdge(knows.id, { since: 1999, how: 'well' });
      await db.addLabels(ada.id, ['Pilot', 'Person', 'Author']);
      await db.removeLabels(ada.id, 'Person');
      assert.deepEqual(
        await db.getVertex(ada.id),
        new Vertex(ada.id, ['Pilot', 'Author'], { name: 'Ada', pilot: true }),
      );
      assert.deepEqual((await db.getEdge(knows.id))?.properties, { since: 1999, how: 'well' });
      assert.deepEqual([await db.vertexCount('Person'), await db.vertexCount('Pilot')], [1, 1]);
    },
  },
  {
    name: 'removeVertex takes its edges along, and the counts follow',
    async run(place) {
      const db = await openGraph(place);
      const { ada, bo, cork, knowsToo, livesIn } = await addTown(db);
      const counts = (): Promise<number[]> =>
        Promise.all([db.vertexCount(), db.vertexCount('Robot'), db.edgeCount(), db.edgeCount('KNOWS')]);
      assert.deepEqual(await counts(), [3, 1, 4, 2]);
      await db.removeEdge(knowsToo.id);
      assert.deepEqual(await counts(), [3, 1, 3, 1]);
      await db.removeVertex(bo.id);
      assert.deepEqual(await counts(), [2, 0, 1, 0]);
      assert.deepEqual(await contentsOf(db), { vertices: [ada, cork], edges: [livesIn] });
      assert.deepEqual(await db.neighbors(ada.id), [cork]);
    },
  },
  {
    name: 'labels and info tell what is in the graph now',
    async run(place) {
      let db = await openGraph(place);
      const { cork, knows } = await addTown(db);
      await db.removeVertex(cork.id);
      await db.updateEdge(knows.id, { since: null, how: 'well' });
      db = await reopenGraph(place, db);
      assert.deepEqual(await db.labels(), ['Person', 'Robot']);
      const { backend, vertexLabels, edgeLabels, propertyKeys } = await db.info();
      assert.equal(backend, place.backend.name);
      assert.deepEqual(
        [vertexLabels, edgeLabels],
        [
          { Person: 2, Robot: 1 },
          { FIXES: 1, KNOWS: 2 },
        ],
      );
      assert.deepEqual(propertyKeys, ['age', 'how', 'name']);
    },
  },
  {
    name: 'upsertVertex and upsertEdge add once, and update from then on',
    async run(place) {
      const db = await openGraph(place);
      const { id } = await db.upsertVertex('Person', { name: 'Ada' }, { age: 36 });
      const vertex = await db.upsertVertex('Person', { name: 'Ada' }, { age: 37 });
      const first = await db.upsertEdge(id, id, 'KNOWS', { since: 1 });
      const edge = await db.upsertEdge(id, id, 'KNOWS', { how: 'well' });
      assert.deepEqual(vertex, new Vertex(id, ['Person'], { name: 'Ada', age: 37 }));
      assert.deepEqual(edge, new Edge(first.id, 'KNOWS', id, id, { since: 1, how: 'well' }));
      assert.deepEqual(await contentsOf(db), { vertices: [vertex], edges: [edge] });
    },
  },
  {
    name: 'a write to a missing element fails, and writes nothing',
    async run(place) {
      const db = await openGraph(place);
      const { ada } = await addTown(db);
      const before = await contentsOf(db);
      await assertFails('VERTEX_NOT_FOUND', () => db.addEdge(ada.id, 999, 'KNOWS'));
      await assertFails('VERTEX_NOT_FOUND', () => db.updateVertex(999, { age: 1 }));
      await assertFails('VERTEX_NOT_FOUND', () => db.addLabels(999, 'Person'));
      await assertFails('EDGE_NOT_FOUND', () => db.updateEdge(999, { since: 1 }));
      assert.deepEqual(await contentsOf(db), before);
    },
  },
  {
    name: 'changing an argument or a result changes nothing in the graph',
    async run(place) {
      const db = await openGraph(place);
      const given = { list: [1], bytes: Uint8Array.of(1) };
      const { id } = await db.addVertex('V', given);
      const found = await db.getVertex(id);
      found?.labels.push('Other');
      for (const { list, bytes } of [given, found?.properties as typeof given]) {
        list.push(2);
        bytes.fill(9);
      }
      assert.deepEqual(await db.getVertex(id), new Vertex(id, ['V'], { list: [1], bytes: Uint8Array.of(1) }));
    },
  },
  {
    name: 'every type of value comes back exactly',
    async run(place) {
      let db = await openGraph(place);
      const properties = { ...EXTREME_VALUES, map: { b: { c: [{}] }, 10: 1, $int: '1' } };
      const { id } = await db.addVertex('V', properties);
      const edge = await db.addEdge(id, id, 'E', properties);
      await db.addVertex('Numbers', { whole: float(2), integer: 2 });
      db = await reopenGraph(place, db);
      assert.deepEqual((await db.getVertex(id))?.properties, properties);
      assert.deepEqual((await db.getEdge(edge.id))?.properties, properties);
      const { rows } = await db.query(
        'MATCH (n:Numbers) RETURN n.whole AS a, n.integer AS b',
        {},
        { integers: 'bigint' },
      );
      assert.deepEqual(rows, [{ a: 2, b: 2n }]);
    },
  },
  {
    name: 'any text is a label or a key',
    async run(place) {
      let db = await openGraph(place);
      const names = Object.values(ODD_NAMES).flat();
      const vertices: Vertex[] = [];
      await db.transaction(async (tx) => {
        for (const name of names) {
          const { id } = await tx.addVertex([name], { [name]: name });
          await tx.addEdge(id, id, name);
          vertices.push(new Vertex(id, [name], { [name]: name }));
        }
      });
      db = await reopenGraph(place, db);
      for (const [i, label] of names.entries()) {
        assert.deepEqual(await collect(db.vertices({ label, where: { [label]: label } })), [vertices[i]]);
        assert.deepEqual(await db.neighbors(vertices[i].id, { label }), [vertices[i]]);
        assert.deepEqual([await db.vertexCount(label), await db.edgeCount(label)], [1, 1]);
      }
    },
  },
];
