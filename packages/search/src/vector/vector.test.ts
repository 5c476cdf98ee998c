import { Graph, type ReadableGraph } from '@edgewise/core';
import { hostOf } from '@edgewise/core/internal';
import { memory } from '@edgewise/memory';
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runProgram, scratchFolder } from '../../../../test/command.js';
import { addVectors, idsOf, openGraph, vectorSource } from '../../test/graphs.js';
import { createVectorIndex, vectorSearch, type VectorSearchOptions } from '../index.js';
import { numberedKey } from '../keys.js';
import { readState } from './stored.js';

const INDEX = { name: 'items', label: 'Item', property: 'v', dimensions: 20, metric: 'euclidean' } as const;
const draw = vectorSource(7);
const some = (length: number) => Array.from({ length }, draw);
const find = async (graph: ReadableGraph, vector: Float32Array, options?: VectorSearchOptions) =>
  idsOf(await vectorSearch(graph, 'items', vector, { k: 5, ...options }));
const stateOf = (graph: ReadableGraph) =>
  hostOf(graph).scope.read((reader) => readState(reader, reader.catalog.pluginIndexes[0]));

async function recall(graph: ReadableGraph, options?: VectorSearchOptions) {
  let hits = 0;
  for (const vector of some(20)) {
    const [found, exact] = [
      await find(graph, vector, options),
      await find(graph, vector, { ...options, exact: true }),
    ];
    expect(found).toHaveLength(5);
    hits += found.filter((id) => exact.includes(id)).length;
  }
  return hits / 100;
}

test.each([
  ['sqlite', 50],
  ['level', 50],
  ['sqlite', 1000],
  ['level', 1000],
])('%s, %i vectors: deletes and updates hold, also after reopening', async (backend, size) => {
  const url = `${backend}:${join(scratchFolder(), 'graph')}`;
  const db = await openGraph(url);
  await createVectorIndex(db, INDEX);
  const vectors = some(size);
  await addVectors(db, vectors);
  const point = draw();
  const order = vectors
    .map((vector, i) => ({
      id: i + 1,
      distance: Math.hypot(...Array.from(vector, (x, at) => x - point[at])),
    }))
    .sort((a, b) => a.distance - b.distance);
  for (const { id } of order.slice(0, 20)) await db.removeVertex(id);
  const moved = order.at(-1)!.id;
  const place = draw().map((x) => x + 500);
  await db.updateVertex(moved, { v: place });
  const check = async (graph: ReadableGraph) => {
    const matches = await vectorSearch(graph, 'items', point, { k: 5, beamWidth: 120 });
    expect(idsOf(matches)).toEqual(order.slice(20, 25).map(({ id }) => id));
    expect(matches[0].distance).toBeCloseTo(order[20].distance, 9);
    expect(await find(graph, place, { k: 1 })).toEqual([moved]);
    expect(await find(graph, vectors[moved - 1])).not.toContain(moved);
  };
  await check(db);
  expect((await stateOf(db)).sections.length > 0).toBe(size > 50);
  await db.close();
  await check(await openGraph(url, { readOnly: true }));
});

test('each reader sees its own state, through rollbacks, saves and rebuilds', async () => {
  const db = await Graph.open(memory());
  const vectors = some(1200);
  await addVectors(db, vectors);
  await createVectorIndex(db, INDEX);
  const [first, second] = some(2);
  await db.updateVertex(1, { v: first });
  await using old = await db.snapshot();
  const tx = await db.begin();
  await tx.updateVertex(1, { v: second });
  await addVectors(tx, some(600));
  expect(await find(tx, second, { k: 1 })).toEqual([1]);
  expect(await find(db, second)).not.toContain(1);
  await tx.rollback();
  expect(await find(db, first, { k: 1 })).toEqual([1]);
  await db.removeLabels(2, 'Item');
  expect(await find(db, vectors[1])).not.toContain(2);
  for (let round = 0; round < 3; round++) {
    await db.query('MATCH (n:Item) SET n.v = $vectors[id(n) - 1]', { vectors: some(1200) });
  }
  expect(await stateOf(db)).toMatchObject({ size: 1199, logLength: 0 });
  expect(await find(old, first, { k: 1 })).toEqual([1]);
  expect(await find(old, vectors[1], { k: 1 })).toEqual([2]);
  for (const graph of [db, old]) expect(await recall(graph)).toBeGreaterThan(0.9);
  expect(await recall(db, { where: { half: 1 } })).toBeGreaterThan(0.9);
  expect(await recall(db, { where: { group: 7 } })).toBe(1);
  expect(await db.check()).toEqual({ ok: true, problems: [] });
  await db.query('MATCH (n:Item) WHERE id(n) > 3 DELETE n');
  expect((await find(db, first)).sort()).toEqual([1, 3]);
  expect((await stateOf(db)).sections).toEqual([]);
});

test('equal vectors do not hide the others, and are all found, also after reopening', async () => {
  const url = `sqlite:${join(scratchFolder(), 'graph')}`;
  const db = await openGraph(url);
  const centre = new Float32Array(20).map((_, i) => 4 * i);
  await addVectors(db, [...new Array(600).fill(centre), ...some(600)]);
  await createVectorIndex(db, INDEX);
  await db.query('MATCH (n) WHERE id(n) <= 30 DELETE n');
  const place = draw();
  await db.updateVertex(32, { v: place });
  await db.updateVertex(1200, { v: centre, group: 'last' });
  const check = async (graph: typeof db) => {
    expect(await recall(graph)).toBeGreaterThan(0.9);
    expect(await find(graph, centre)).toEqual([31, 33, 34, 35, 36]);
    expect(await find(graph, centre, { where: { group: 7 } })).toEqual([108, 208, 308, 408, 508]);
    expect(await find(graph, centre, { k: 1, where: { group: 'last' } })).toEqual([1200]);
    expect(await find(graph, place, { k: 2 })).toEqual(await find(graph, place, { k: 2, exact: true }));
    expect((await graph.check()).problems).toEqual([]);
  };
  await check(db);
  await db.close();
  await check(await openGraph(url));
});

test('a vector that was removed before the index met it is still found where it stays', async () => {
  const url = `sqlite:${join(scratchFolder(), 'graph')}`;
  const [writer, db] = [await openGraph(url), await openGraph(url)];
  await addVectors(writer, some(600));
  await createVectorIndex(writer, INDEX);
  const v = draw();
  const { id } = await writer.addVertex('Item', { v });
  const tx = await db.begin();
  await tx.removeVertex(id);
  expect(await find(tx, v)).not.toContain(id);
  await tx.rollback();
  expect(await find(db, v, { k: 1 })).toEqual([id]);
});

test("another connection's writes are found, and a damaged image is passed over", async () => {
  const url = `sqlite:${join(scratchFolder(), 'graph')}`;
  const [writer, reader] = [await openGraph(url), await openGraph(url)];
  await createVectorIndex(writer, INDEX);
  for (const size of [700, 1, 300, 600]) {
    const vectors = some(size);
    await addVectors(writer, vectors);
    for (const vector of vectors.slice(-5))
      expect((await vectorSearch(reader, 'items', vector))[0].distance).toBe(0);
  }
  await hostOf(writer).scope.write((w) =>
    w.setEntries([numberedKey(w.catalog.pluginIndexes[0], [2], 2)], [new Uint8Array(9)]),
  );
  const later = await openGraph(url);
  expect(await recall(later)).toBe(1);
  expect((await later.check()).problems).toEqual([expect.stringContaining('damaged')]);
  await addVectors(later, some(512));
  expect((await later.check()).ok).toBe(true);
});

test.each(
  (['cosine', 'euclidean', 'innerProduct'] as const).flatMap((metric) =>
    (['f32', 'f16', 'int8', 'binary'] as const).map((quantization) => ({ metric, quantization })),
  ),
)('$metric in $quantization', async (settings) => {
  const db = await openGraph();
  await addVectors(db, some(800));
  await createVectorIndex(db, { ...INDEX, ...settings });
  expect(await recall(db)).toBeGreaterThan(settings.quantization === 'binary' ? 0.6 : 0.9);
});

test('what is no vector of the index is refused', async () => {
  const db = await openGraph();
  await createVectorIndex(db, { ...INDEX, dimensions: 2 });
  const faults = [
    [[1, 2, 3], /has 3 dimensions/],
    [new Float32Array([1, NaN]), /NaN at position 1/],
    [[1, 'a'], /the string "a"/],
    ['far', /the string "far"/],
  ] as const;
  for (const [v, message] of faults) {
    await expect(db.addVertex('Item', { v })).rejects.toThrow(message);
    await expect(vectorSearch(db, 'items', v as never)).rejects.toThrow(message);
  }
  expect(await db.vertexCount()).toBe(0);
  await expect(vectorSearch(db, 'item', [1, 2])).rejects.toMatchObject({ code: 'INDEX_NOT_FOUND' });
  await expect(createVectorIndex(db, INDEX)).rejects.toMatchObject({ code: 'INDEX_EXISTS' });
});

test("Neo4j's spelling works, with its scores", async () => {
  const db = await openGraph();
  await db.execute(`CREATE (:Doc {e: [1, 0]})-[:R {e: [3, 4]}]->(:Doc {e: [0.5, 0.5]}), (:Doc);
    CREATE VECTOR INDEX docs IF NOT EXISTS FOR (d:Doc) ON d.e
    OPTIONS {indexConfig: {\`vector.dimensions\`: 2, \`vector.similarity_function\`: 'COSINE'}};
    CREATE VECTOR INDEX links FOR ()-[r:R]-() ON (r.e) OPTIONS {metric: 'euclidean'}`);
  const { rows } = await db.query(`CALL db.index.vector.queryNodes('docs', 5, [0, 1]) YIELD node, score
    RETURN id(node) AS id, abs(score - vector.similarity.cosine(node.e, [0, 1])) < 1e-9 AS agrees`);
  expect(rows).toEqual([
    { id: 2, agrees: true },
    { id: 1, agrees: true },
  ]);
  expect((await db.query("CALL db.index.vector.queryRelationships('links', 1, [0, 0])")).rows[0].score).toBe(
    1 / 26,
  );
  expect(await vectorSearch<'edge'>(db, 'links', [0, 0])).toMatchObject([
    { edge: { label: 'R' }, distance: 5 },
  ]);
});

test('writes go on without a temporary folder, and the image comes back with one', async () => {
  const folder = scratchFolder();
  const db = await openGraph(`sqlite:${join(folder, 'graph')}`);
  await createVectorIndex(db, INDEX);
  onTestFinished(() => void vi.unstubAllEnvs());
  for (const [temporary, sections] of [
    [join(folder, 'missing'), 0],
    [folder, 3],
    [join(folder, 'missing'), 0],
  ] as const) {
    vi.stubEnv('TMPDIR', temporary);
    const vectors = some(600);
    await addVectors(db, vectors);
    expect((await stateOf(db)).sections).toHaveLength(sections);
    expect((await vectorSearch(db, 'items', vectors[599]))[0].distance).toBe(0);
    expect((await db.check()).problems).toEqual([]);
  }
});

test.runIf(spawnSync('prlimit', ['--version']).status === 0)(
  'writes go on when the image does not fit into the temporary folder, with one warning',
  async () => {
    const { stdout, stderr } = await runProgram(`
      import { execFileSync } from 'node:child_process';
      import { open } from 'edgewise';
      import { createVectorIndex, vectorSearch } from 'edgewise/search';
      execFileSync('prlimit', ['--pid=' + process.pid, '--fsize=10000']);
      const db = await open();
      await createVectorIndex(db, { name: 'items', label: 'Item', property: 'v', metric: 'euclidean' });
      for (const n of [0, 600]) await db.query('UNWIND range(1, 600) AS i CREATE (:Item {v: [$n + i, 1]})', { n });
      const [{ vertex }] = await vectorSearch(db, 'items', [1100, 1]);
      console.log(JSON.stringify([vertex.properties.v, (await db.check()).ok]));`);
    expect(stdout).toBe('[[1100,1],true]\n');
    expect(stderr.match(/TMPDIR/g)).toHaveLength(1);
  },
);

test('an install without usearch searches and writes the same graph', async () => {
  const [folder, root] = [scratchFolder(), fileURLToPath(new URL('../../../../', import.meta.url))];
  cpSync(join(root, 'dist'), join(folder, 'dist'), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  for (const name of readdirSync(join(root, 'node_modules'))) {
    if (name !== 'usearch' && name[0] !== '.')
      symlinkSync(
        realpathSync(join(root, 'node_modules', name)),
        join(folder, 'node_modules', name),
        'junction',
      );
  }
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  writeFileSync(
    join(folder, 'main.js'),
    `
    import { open } from './dist/index.js';
    import { vectorSearch } from './dist/search.js';
    const db = await open('sqlite:graph');
    await db.query('UNWIND range(1, $n) AS i CREATE (:Item {v: [x IN range(1, 20) | 1000 + i]})', { n: Number(process.argv[2]) });
    const [{ distance }] = await vectorSearch(db, 'items', new Array(20).fill(1001));
    console.log(await import('usearch').then(() => 'present', () => 'absent'), distance);
    await db.close();`,
  );
  const db = await openGraph(`sqlite:${join(folder, 'graph')}`);
  await addVectors(db, some(600));
  await createVectorIndex(db, INDEX);
  for (const count of ['1', '600']) {
    const options = {
      cwd: folder,
      encoding: 'utf8',
      env: { ...process.env, NODE_PATH: '', FORCE_COLOR: '0' },
    } as const;
    expect(execFileSync(process.execPath, ['main.js', count], options)).toBe('absent 0\n');
    expect(await find(db, new Float32Array(20).fill(1001), { k: 1 })).toEqual([601]);
    expect((await stateOf(db)).sections.length > 0).toBe(count === '1');
  }
  await addVectors(db, some(512));
  expect((await stateOf(db)).sections).toHaveLength(3);
});
