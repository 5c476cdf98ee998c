import { Graph } from '@edgewise/core';
import { floatValue, typeOf, type Value } from '@edgewise/core/internal';
import { level } from '@edgewise/level';
import { memory } from '@edgewise/memory';
import { postgres } from '@edgewise/postgres';
import { sqlite } from '@edgewise/sqlite';
import fc from 'fast-check';
import { MultiDirectedGraph } from 'graphology';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { hasPostgres, startPostgres } from '../../../../test/postgres-server.js';
import { emptyGraph, tempFolder } from '../../test/files.js';
import { exactly, fill, randomGraphs, upToIds, WITH_SCHEMA } from '../../test/graphs.js';
import { copyGraph, exportGraph, fromGraphology, importFiles, toGraphology } from '../index.js';

const SEEDED = { seed: 8, numRuns: 40, endOnFailure: true };

const asFloats = (value: Value) => Array.from(value as Float32Array, floatValue);

/** What the manual says that each format makes of a value. */
const LOSSES: Record<string, (value: Value) => Value> = {
  'graph.jsonl.gz': (value) => value,
  'graph.graphml': (value) => value,
  'graph.csv': (value) => value,
  'graph.json': (value) => {
    if (typeOf(value) === 'vector') return asFloats(value);
    const { months, days, seconds, nanoseconds } = (value ?? {}) as never;
    const isMixed = typeOf(value) === 'duration' && (months || days) && (seconds || nanoseconds);
    return isMixed || typeOf(value) === 'point' ? String(value) : value;
  },
  'graph.graphology.json': function lose(value): Value {
    const type = typeOf(value);
    if (type === 'vector') return asFloats(value).map(lose);
    if (type === 'bytes') return Buffer.from(value as Uint8Array).toString('base64');
    if (type === 'float') return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
    return ['null', 'boolean', 'integer', 'string'].includes(type) ? value : String(value);
  },
  'graph.cypher': (value) => {
    if (typeOf(value) === 'uuid') return String(value);
    if (typeOf(value) === 'bytes') return [...(value as Uint8Array)];
    return typeOf(value) === 'vector' ? asFloats(value) : value;
  },
};

async function readBack(files: string[]) {
  const db = await emptyGraph();
  if (files[0].endsWith('.cypher')) await db.execute(readFileSync(files[0], 'utf8'));
  else expect((await importFiles(db, files.toReversed())).warnings).toEqual([]);
  return db;
}

test.each(Object.keys(LOSSES))('random graphs come back from %s, up to its stated losses', async (name) => {
  const path = join(tempFolder(), name);
  await fc.assert(
    fc.asyncProperty(randomGraphs, async (graph) => {
      const db = await emptyGraph();
      await fill(db, graph);
      const { files, warnings, vertices, edges } = await exportGraph(db, path, { overwrite: true });
      expect([vertices, edges]).toEqual([await db.vertexCount(), await db.edgeCount()]);
      const back = await readBack(files);
      const found = await upToIds(back);
      expect(found).toEqual(await upToIds(db, LOSSES[name]));
      if (warnings.length === 0) expect(found).toEqual(await upToIds(db));
      if (name.includes('.jsonl')) expect(await exactly(back)).toEqual(await exactly(db));
    }),
    SEEDED,
  );
});

test('random graphs come back from graphology itself', async () => {
  await fc.assert(
    fc.asyncProperty(randomGraphs, async (graph) => {
      // graphology copies attributes by assignment.
      fc.pre(
        [...graph.vertices, ...graph.edges].every(({ properties }) => !properties.keys.includes('__proto__')),
      );
      const [db, back] = [await emptyGraph({ integers: 'bigint' }), await emptyGraph({ integers: 'bigint' })];
      await fill(db, graph);
      await fromGraphology(back, MultiDirectedGraph.from(await toGraphology(db)));
      const sorted = (value: string[]) => value.map((line) => [...line].sort().join('')).sort();
      // A JavaScript object puts the keys that are numbers first.
      expect(sorted(await upToIds(back))).toEqual(sorted(await upToIds(db)));
    }),
    SEEDED,
  );
});

test.each(['graph.jsonl', 'graph.cypher'])('%s keeps the schema, and applies no default', async (name) => {
  const db = await emptyGraph();
  await db.execute(WITH_SCHEMA);
  const back = await readBack((await exportGraph(db, join(tempFolder(), name))).files);
  const inAnyOrder = async (graph: Graph) =>
    Object.values((await exactly(graph)).schema).map((part) => (Array.isArray(part) ? new Set(part) : part));
  expect(await inAnyOrder(back)).toEqual(await inAnyOrder(db));
  expect(await upToIds(back)).toEqual(await upToIds(db));
});

test.runIf(hasPostgres)('random graphs are copied exactly between all backends', async () => {
  const server = await startPostgres();
  const folder = tempFolder();
  const backends = [
    memory(),
    sqlite(join(folder, 'a.db')),
    level(join(folder, 'b')),
    postgres(server.freshUrl()),
  ];
  const graphs = await Promise.all(backends.map((backend) => Graph.open(backend, { durability: 'off' })));
  onTestFinished(async () => {
    await Promise.all(graphs.map((db) => db.close()));
    await server.stop();
  });
  const samples = fc.sample(randomGraphs, { seed: 8, numRuns: 12 });
  for (const [from, to] of graphs.flatMap((a) => graphs.filter((b) => b !== a).map((b) => [a, b]))) {
    const original = await emptyGraph();
    await fill(original, samples.pop()!);
    await original.execute(WITH_SCHEMA);
    await copyGraph(original, from, { clear: true });
    expect((await copyGraph(from, to, { clear: true })).warnings).toEqual([]);
    expect(await exactly(to)).toEqual(await exactly(original));
  }
});

test.each(['graph.csv', 'graph.csv.gz', ''])('a CSV export to %j is imported by that name', async (name) => {
  const [db, back, path] = [await emptyGraph(), await emptyGraph(), join(tempFolder(), name)];
  await db.query('CREATE (:A {n: 1})-[:R]->(:B)');
  await exportGraph(db, path, { format: 'csv' });
  await importFiles(back, [path]);
  expect(await upToIds(back)).toEqual(await upToIds(db));
});
