import { Graph } from '@edgewise/core';
import { memory } from '@edgewise/memory';
import { describe, expect, it, onTestFinished } from 'vitest';
import { addVertex, commitTo } from '../../../test/stores.js';
import { freshPath } from '../test/files.js';
import { sql, sqlite } from './index.js';

async function sample(path = freshPath()) {
  const db = await Graph.open(sqlite(path));
  onTestFinished(() => db.close());
  const ada = await db.addVertex('Person', { name: 'Ada' });
  await db.addEdge(ada.id, ada.id, 'ADMIRES');
  return db;
}

describe('sql()', () => {
  it('reads the tables of every graph in the file', async () => {
    const path = freshPath();
    await commitTo(sqlite(path, { graph: 'other' }), addVertex(1, 'Bo'));
    const text = `-- both graphs
      SELECT v.properties ->> 'name' AS name FROM edgewise_vertices v JOIN edgewise_edges ON source = v.id WHERE label = ?
      UNION ALL SELECT properties ->> 'name' FROM edgewise_other_vertices`;
    expect(await sql(await sample(path), text, ['ADMIRES'])).toEqual([{ name: 'Ada' }, { name: 'Bo' }]);
  });

  it('binds by name, and keeps integers, floats and bytes as they are', async () => {
    const text = 'SELECT :odd / 2 AS half, @big AS big, $float AS float, :bytes AS bytes, :yes AS yes';
    const given = { big: 2n ** 63n - 1n, float: 1.5, bytes: Uint8Array.of(1) };
    expect(await sql(await sample(), text, { ...given, odd: 7, yes: true })).toStrictEqual([
      { ...given, half: 3, yes: 1 },
    ]);
  });

  it.each([
    'DELETE FROM edgewise_edges',
    'WITH x AS (SELECT 1) DELETE FROM edgewise_edges RETURNING id',
    '/* SELECT */ PRAGMA query_only = off',
    'EXPLAIN PRAGMA query_only = off',
    'BEGIN',
    "ATTACH ':memory:' AS other",
    'CREATE TEMP TABLE t (x)',
  ])('refuses %s', async (text) => {
    const db = await sample();
    await expect(sql(db, text)).rejects.toMatchObject({ code: 'READ_ONLY' });
    expect(await sql(db, 'SELECT count(*) AS n, query_only FROM edgewise_edges, pragma_query_only')).toEqual([
      { n: 1, query_only: 1 },
    ]);
  });

  it.each([
    ['SELECT 1; DELETE FROM edgewise_edges', /more than one statement/],
    ['SELECT * FROM edgewise_nothing', /no such table/],
    ['SELECT ?', /Too few parameter/],
  ])('explains the mistake in %s', async (text, message) => {
    await expect(sql(await sample(), text)).rejects.toMatchObject({
      code: 'INVALID_ARGUMENT',
      message: expect.stringMatching(message),
    });
  });

  it('needs an open graph on SQLite', async () => {
    await expect(sql(await Graph.open(memory()), 'SELECT 1')).rejects.toThrow(/stored in SQLite/);
    const db = await sample();
    await db.close();
    await expect(sql(db, 'SELECT 1')).rejects.toMatchObject({ code: 'CLOSED' });
  });
});
