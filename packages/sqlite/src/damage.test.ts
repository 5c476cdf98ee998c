import { Graph } from '@edgewise/core';
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { execute, freshPath } from '../test/files.js';
import { sql, sqlite } from './index.js';

const PAGE_SIZE = 4096;

async function smallGraph() {
  const path = freshPath();
  const db = await Graph.open(sqlite(path));
  await db.execute(
    "CREATE INDEX FOR (a:A) ON (a.k); CREATE (:A {k: 1})-[:R {w: 'x'}]->(:A {k: 2}), (:A {k: 3})",
  );
  const [{ rootpage }] = await sql(db, "SELECT rootpage FROM sqlite_schema WHERE name = 'edgewise_entries'");
  await db.close();
  const bytes = readFileSync(path);

  /** What opening and checking make of the file with one bit flipped. */
  async function verdictOn(position: number, bit: number) {
    writeFileSync(path, bytes.with(position, bytes[position] ^ bit));
    const damaged = await Graph.open(sqlite(path), { readOnly: true }).catch((error) => error.code);
    if (typeof damaged === 'string') return damaged;
    try {
      return (await damaged.check()).ok ? 'unnoticed' : 'problems';
    } finally {
      await damaged.close();
    }
  }
  return { bytes, verdictOn, entriesPage: Number(rootpage) };
}

describe('one flipped bit is reported as damage', () => {
  it('in the name of a column, or the format of the schema', async () => {
    const { bytes, verdictOn } = await smallGraph();
    expect(await verdictOn(bytes.indexOf('properties TEXT'), 1)).toBe('problems');
    expect(await verdictOn(bytes.indexOf('key BLOB'), 1)).toBe('CORRUPTED');
    expect(await verdictOn(bytes.indexOf('value BLOB'), 1)).toBe('CORRUPTED');
    expect(await verdictOn(47, 16)).toBe('CORRUPTED');
  });

  it('in the pointer to any entry, which can make its columns NULL', async () => {
    const { bytes, verdictOn, entriesPage } = await smallGraph();
    const page = (entriesPage - 1) * PAGE_SIZE;
    const verdicts = new Set();
    for (let cell = 0; cell < bytes.readUInt16BE(page + 3); cell++) {
      for (let bit = 1; bit < 256; bit *= 2) verdicts.add(await verdictOn(page + 9 + 2 * cell, bit));
    }
    expect(verdicts).toContain('problems');
    expect(['problems', 'unnoticed', 'CORRUPTED', 'INVALID_FORMAT']).toEqual(
      expect.arrayContaining([...verdicts]),
    );
  });
});

it('a write that meets a row which the counters do not know is CORRUPTED', async () => {
  const path = freshPath();
  await (await Graph.open(sqlite(path))).close();
  execute(path, "INSERT INTO edgewise_vertices VALUES (1, '[]', '{}')");
  const db = await Graph.open(sqlite(path));
  await expect(db.addVertex('A').finally(() => db.close())).rejects.toMatchObject({ code: 'CORRUPTED' });
});

it.each([
  ['a field with another name', '"keys"', '"Keys"'],
  ['a type that extends itself', '"parent":"A"', '"parent":"C"'],
])('a schema with %s is CORRUPTED', async (_, right, wrong) => {
  const path = freshPath();
  const db = await Graph.open(sqlite(path));
  await db.execute('CREATE VERTEX TYPE A; CREATE VERTEX TYPE C EXTENDS A; CREATE INDEX FOR (a:A) ON (a.k)');
  await db.close();
  writeFileSync(path, readFileSync(path, 'latin1').replaceAll(right, wrong), 'latin1');
  const read = async () => {
    const damaged = await Graph.open(sqlite(path));
    await damaged.query('MATCH (a:A {k: 1}) RETURN a').finally(() => damaged.close());
  };
  await expect(read()).rejects.toMatchObject({ code: 'CORRUPTED' });
});
