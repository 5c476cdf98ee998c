import { Graph } from '@edgewise/core';
import { type FunctionDefinition, hostOf } from '@edgewise/core/plugin';
import { memory } from '@edgewise/memory';
import { describe, expect, it, onTestFinished } from 'vitest';
import { planOf } from '../../../test/plan-text.js';
import { BUILTIN_FUNCTIONS } from '../functions/builtins.js';

const builtin = (name: string) => BUILTIN_FUNCTIONS.find((entry) => entry.name === name)!;

async function chain(functions: FunctionDefinition[] = []) {
  const db = await Graph.open(memory(), {
    plugins: [{ name: 'traits', functions }],
    limits: { queryMemory: 1_000_000 },
  });
  onTestFinished(() => db.close());
  await db.execute('CREATE (a {k: 1})-[:R {w: 1}]->(b {k: 2})-[:R {w: 2}]->(c {k: 3}), (a)-[:R {w: 3}]->(c)');
  return db;
}

/** A built-in function, a query that calls it as F, and what shows in the plan if it is optimised. */
const PLANNED = [
  ['id', 'MATCH (n) WHERE F(n) = 1 RETURN n.k', /IdSeek/],
  ['elementId', "MATCH (n) WHERE F(n) IN ['1'] RETURN n.k", /IdSeek/],
  ['count', 'MATCH (n) RETURN F(n) AS x', /StoredCount/],
  ['min', 'MATCH (a {k: 1})-[*]->(b) RETURN F(b.k) AS x', /FrontierSearch/],
  ['max', 'MATCH (a {k: 1})-[*]->(b) RETURN F(b.k) AS x', /FrontierSearch/],
  ['coalesce', 'MATCH (n) RETURN F(n.z, 0) AS x, n.k AS k ORDER BY k LIMIT 1', / AS x[^]*\nTop/],
  ['nodes', 'MATCH p = ()-[*]->() WHERE all(n IN F(p) WHERE n.k < 3) RETURN length(p)', /Repeat .*k < 3/],
  [
    'relationships',
    'MATCH p = ()-[*]->() WHERE all(r IN F(p) WHERE r.w = 1) RETURN length(p)',
    /Repeat .*w = 1/,
  ],
] as const;

describe('a function that declares a trait, under any name', () => {
  it.each(PLANNED)('is planned as %s is', async (name, text, mark) => {
    const db = await chain([{ ...builtin(name), name: 'F' }]);
    expect(await planOf(db, text)).toMatch(mark);
    expect((await db.query(text)).rows).toEqual((await db.query(text.replace('F(', `${name}(`))).rows);
  });

  it('has only the arguments evaluated that it needs', async () => {
    const db = await chain([{ ...builtin('coalesce'), name: 'F' }]);
    expect((await db.query('UNWIND [0] AS z RETURN F(7, 1 / z) AS x')).rows).toEqual([{ x: 7 }]);
  });

  it('has a long range unwound without making it', async () => {
    const db = await chain([{ ...builtin('range'), name: 'F' }]);
    const { rows } = await db.query('UNWIND F(5, 1000000000) AS x RETURN x LIMIT 1');
    expect(rows).toEqual([{ x: 5 }]);
  });

  it('may count elements of a declared type', async () => {
    const db = await chain([{ ...builtin('count'), name: 'F', parameters: [['vertex']] }]);
    expect((await db.query('MATCH (n) WHERE n.k > 1 RETURN F(n) AS x')).rows).toEqual([{ x: 2 }]);
  });
});

describe('a function that has only the name of a built-in one', () => {
  async function chainWith(name: string, definition: FunctionDefinition) {
    const db = await chain();
    hostOf(db).registry.standIn(name, { ...definition, name });
    return db;
  }

  it.each(PLANNED)('is not planned as %s is', async (name, text, mark) => {
    const traits = { intrinsic: undefined, countsRows: undefined, ignoresDuplicates: undefined };
    const db = await chainWith(name, { ...builtin(name), ...traits });
    expect(await planOf(db, text.replace('F(', `${name}(`))).not.toMatch(mark);
  });

  it.each([
    ['coalesce', 'nullIf', 'RETURN coalesce(1, 1) AS x', null],
    ['range', 'nullIf', 'UNWIND range(1, 1000) AS i RETURN sum(i) AS x', 1],
    ['count', 'collect', 'MATCH (n {k: 2}) WITH count(n) AS all RETURN all[0].k AS x', 2],
    ['max', 'sum', 'MATCH (a {k: 1})-[*]->(b) RETURN max(b.k) AS x', 8],
    ['id', 'valueType', "MATCH (n) WHERE id(n) = 'NODE NOT NULL' RETURN count(*) AS x", 3],
  ])('keeps its own meaning: %s as %s', async (name, meaning, text, x) => {
    const db = await chainWith(name, builtin(meaning));
    expect((await db.query(text)).rows).toEqual([{ x }]);
  });
});
