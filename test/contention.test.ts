import { open } from '@edgewise/node';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { runProgram } from './command.js';
import { ALL, CLEAN, codeOf, kept, openGraph, places, SHARED } from './graphs.js';
import { intercepted } from './intercept.js';
import { scaled } from './soak/scale.js';

const { freshBackend, freshUrl } = places();

const STEPS = scaled(75, 250);

const times = <T>(length: number, make: (i: number) => T) => Array.from({ length }, (_, i) => make(i));

/** Runs work on a graph in four processes, which wait for each other before they start. */
async function inFourProcesses(url: string, work: string) {
  const program = `
    import { open } from 'edgewise';
    import { setTimeout } from 'node:timers/promises';
    const db = await open(process.argv[1], { lockTimeout: 60000 });
    await db.addVertex('Ready');
    while ((await db.vertexCount('Ready')) < 4) await setTimeout(10);
    ${work}
    await db.close();`;
  const outcomes = await Promise.all(times(4, () => runProgram(program, url)));
  expect(outcomes).toMatchObject(times(4, () => ({ status: 0, stderr: '' })));
}

describe.each(SHARED)('processes that share %s', (kind) => {
  it(`count to exactly ${4 * STEPS}, while a reader sees only whole commits`, async () => {
    const url = await freshUrl(kind);
    const db = await kept(open(url));
    const { id } = await db.addVertex('Counter', { count: 0 });
    let isRunning = true;
    const writing = inFourProcesses(
      url,
      `for (let i = 0; i < ${STEPS}; i++) {
        await db.transaction(async (tx) => {
          const count = (await tx.getVertex(${id})).properties.count + 1;
          await tx.updateVertex(${id}, { count });
          await tx.addEdge(${id}, (await tx.addVertex('Step', { count })).id, 'TOOK');
        });
      }`,
    ).finally(() => (isRunning = false));

    const state = `MATCH (c:Counter) OPTIONAL MATCH (c)-[:TOOK]->(s:Step)
      RETURN c.count AS count, count(DISTINCT s.count) AS steps`;
    const seen: number[] = [];
    const reading = async () => {
      while (isRunning) {
        const [{ count, steps }] = (await db.query<{ count: number; steps: number }>(state)).rows;
        expect(steps).toBe(count);
        if (count !== seen.at(-1)) seen.push(count);
      }
    };
    await Promise.all([writing, reading()]);
    expect(seen.length).toBeGreaterThan(2);
    expect(seen).toEqual(seen.toSorted((a, b) => a - b));
    expect((await db.query(state)).rows).toEqual([{ count: 4 * STEPS, steps: 4 * STEPS }]);
    expect(await db.check()).toEqual(CLEAN);
  });

  it('make one vertex for each key that they all MERGE', async () => {
    const url = await freshUrl(kind);
    const merge = 'MERGE (k:Key {key: $key}) ON CREATE SET k.merges = 1 ON MATCH SET k.merges = k.merges + 1';
    await inFourProcesses(url, `for (let key = 0; key < 25; key++) await db.query('${merge}', { key });`);
    const { rows } = await (
      await kept(open(url))
    ).query('MATCH (k:Key) RETURN k.merges AS merges, count(*) AS keys');
    expect(rows).toEqual([{ merges: 4, keys: 25 }]);
  });

  it('see a commit in their very next query, whatever they have cached', async () => {
    const url = await freshUrl(kind);
    const db = await kept(open(url));
    await db.execute('CREATE INDEX FOR (n:Note) ON (n.n); CREATE (:Note {n: 0})');
    const state = 'MATCH (n:Note {n: $n}) RETURN n.n AS n, COUNT { (n)-->() } AS edges';
    // The last gap is longer than the change log.
    for (const [n, commits] of [
      [1, 1],
      [301, 300],
    ]) {
      expect((await db.query(state, { n })).rows).toEqual([]);
      const { stderr } = await runProgram(
        `import { open } from 'edgewise';
        const db = await open(process.argv[1], { durability: 'off' });
        for (let i = 0; i < ${commits}; i++) await db.query('MATCH (n:Note) SET n.n = n.n + 1 CREATE (n)-[:TO]->()');
        await db.close();`,
        url,
      );
      expect([stderr, (await db.query(state, { n })).rows]).toEqual(['', [{ n, edges: n }]]);
    }
  });
});

describe.each(SHARED)('writers of several openers of %s', (kind) => {
  it('outwait lockTimeout behind a row of transactions, whether those commit or roll back', async () => {
    const outcomes = async (end: 'commit' | 'rollback') => {
      const backend = await freshBackend(kind);
      const openers = await Promise.all(times(8, () => openGraph(backend, { lockTimeout: 1000 })));
      const hold = async (db: (typeof openers)[0], milliseconds: number) => {
        await using tx = await db.begin();
        await tx.addVertex('Note');
        await sleep(milliseconds);
        await tx[end]();
      };
      const codes = await Promise.all(openers.flatMap((db) => [hold(db, 200), hold(db, 0)]).map(codeOf));
      return [...new Set(codes), await openers[0].vertexCount()];
    };
    expect(await Promise.all([outcomes('commit'), outcomes('rollback')])).toEqual([
      ['done', 16],
      ['done', 0],
    ]);
  });

  it('get LOCKED together behind a single transaction, and not one lockTimeout after the other', async () => {
    let waits = 0;
    const backend = await freshBackend(kind);
    const counting = intercepted(backend, (call, proceed) => {
      if (call === 'write') waits++;
      return proceed();
    });
    const db = await openGraph(counting, { lockTimeout: 100 });
    await (await openGraph(backend)).begin();
    expect(await Promise.all(times(50, () => codeOf(db.addVertex('Note'))))).toEqual(
      times(50, () => 'LOCKED'),
    );
    expect(waits).toBeLessThan(5);
  });
});

it('a second opener of level gets LOCKED without waiting, from any process', async () => {
  const url = await freshUrl('level');
  const db = await kept(open(url));
  await expect(open(url, { lockTimeout: Infinity })).rejects.toMatchObject({ code: 'LOCKED' });
  const program = `import { open } from 'edgewise';
    await open(process.argv[1], { lockTimeout: Infinity }).catch((error) => console.log(error.code));`;
  expect((await runProgram(program, url)).stdout).toBe('LOCKED\n');
  await db.addVertex('Note');
});

it.each(ALL)('a thousand concurrent calls on %s lose nothing', async (kind) => {
  const db = await kept(open(await freshUrl(kind), { durability: 'off' }));
  const { id } = await db.addVertex('Counter', { count: 0 });
  const calls = [
    () => db.addVertex('Note'),
    () => db.addEdge(id, id, 'LOOP'),
    () => db.query('MERGE (k:Key {key: 1}) WITH k MATCH (c:Counter) SET c.count = c.count + 1'),
    () =>
      db.transaction(async (tx) =>
        tx.updateVertex(id, { count: Number((await tx.getVertex(id)).properties.count) + 1 }),
      ),
    () => db.neighbors(id),
  ];
  await Promise.all(times(1000, (i) => calls[i % calls.length]()));
  expect(await db.info()).toMatchObject({ vertexLabels: { Note: 200, Key: 1 }, edgeLabels: { LOOP: 200 } });
  expect((await db.getVertex(id)).properties.count).toBe(400);
  expect(await db.check()).toEqual(CLEAN);
});
