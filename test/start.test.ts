// Most of the engine is loaded when it is first needed, which only a new process shows.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, scratchFolder } from './command.js';

function resultOf(program: string) {
  const text = `import { open } from 'edgewise'; console.log(JSON.stringify(await (async () => { ${program} })()));`;
  return JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', text], { cwd: ROOT, encoding: 'utf8' }),
  );
}

it('the main entry and the SQLite backend import one file of core, which imports none', () => {
  const importsOf = (path: string) =>
    Array.from(readFileSync(path, 'utf8').matchAll(/^import .*"(\.[^"]+)";$/gm), (match) => match[1]);
  const chunks = importsOf(join(ROOT, 'dist/index.js'));
  expect(chunks).toHaveLength(1);
  expect(importsOf(join(ROOT, 'dist/sqlite.js'))).toEqual(chunks);
  expect(importsOf(join(ROOT, 'dist', chunks[0]))).toEqual([]);
});

it('what a first lookup loads has no literal with Unicode classes, which are slow to compile', () => {
  const index = readFileSync(join(ROOT, 'dist/index.js'), 'utf8');
  for (const file of ['index.js', 'sqlite.js', /chunks\/core-[\w-]+\.js/.exec(index)![0]]) {
    const lines = readFileSync(join(ROOT, 'dist', file), 'utf8').split('\n');
    const code = lines.map((line) => line.replaceAll(/(String\.raw|RegExp\()`(\\.|[^`])*`/g, ''));
    expect(code.filter((line) => line.includes('\\p{'))).toEqual([]);
  }
});

it.each(['db', 'await db.begin()'])('calls on %s keep their order while code is loaded', (target) => {
  const names = resultOf(`
    const db = await open();
    const target = ${target};
    const results = await Promise.all([
      target.query("UNWIND ['a'] AS name CREATE ({name: name})"),
      target.addVertex('V', { name: 'b' }),
      target.query("PROFILE CREATE ({name: 'c'})"),
      target.query("MATCH (v) SET v.seen = true RETURN collect(v.name) AS names"),
    ]);
    return results[3].rows[0].names;`);
  expect(names).toEqual(['a', 'b', 'c']);
});

it('a first write is finished though the graph is closed at once', () => {
  const graph = JSON.stringify(join(scratchFolder(), 'graph.db'));
  const result = resultOf(`
    const db = await open(${graph});
    const write = db.query('CREATE ()');
    await db.close();
    return [(await write).stats.verticesCreated, await (await open(${graph})).vertexCount()];`);
  expect(result).toEqual([1, 1]);
});

const SINGLE_WRITES = [
  `g.addV('V').iterate()`,
  `g.addV('V').next()`,
  `query("g.addV('V')", {}, { language: 'gremlin' })`,
  `query("g.inject('a').is(regex('a')).addV('V')", {}, { language: 'gremlin' })`,
  `query('CREATE (:V) WITH 1 AS one CALL algo.pageRank({}) YIELD node RETURN node')`,
];
const SCRIPTS = [
  `execute('RETURN 1; CREATE (:V)')`,
  `execute("g.V(); g.addV('V')", {}, { language: 'gremlin' })`,
];

it.each([...SINGLE_WRITES, ...SCRIPTS])('%s keeps its place in a transaction', (call) => {
  const counts = resultOf(`
    const db = await open();
    const tx = await db.begin();
    const [before, , after] = await Promise.all([tx.vertexCount(), tx.${call}, tx.vertexCount(), tx.commit()]);
    return [before, after, await db.vertexCount()];`);
  expect(counts).toEqual([0, 1, 1]);
});

const FIRST_WRITES = [
  `g.addV('First').property('list', list).iterate()`,
  `g.inject(1).is(P.within(list)).addV('First').property('list', __.constant(list)).next()`,
  `g.addV('First').property('list', list)[Symbol.asyncIterator]().next()`,
  `query("g.addV('First').property('list', list)", { list }, { language: 'gremlin' })`,
  `stream("g.addV('First').property('list', list)", { list }, { language: 'gremlin' }).next()`,
  `execute("g.addV('First').property('list', list)", { list }, { language: 'gremlin' })`,
  `execute('CREATE (:First {list: $list})', { list })`,
  `query('CREATE (:First {list: $list}) WITH 1 AS one CALL algo.pageRank({}) YIELD node RETURN node', { list })`,
];

it.each(FIRST_WRITES)('a first %s comes first, with the arguments that it was given', (call) => {
  const rows = resultOf(`
    const { P, __ } = await import('edgewise');
    const db = await open();
    const list = [1];
    const calls = [db.${call}, db.addVertex('Second'), db.transaction((tx) => tx.addVertex('Third'))];
    list[0] = 2;
    await Promise.all(calls);
    return (await db.query('MATCH (v) RETURN labels(v)[0] AS label, v.list AS list ORDER BY id(v)')).rows;`);
  expect(rows.map(Object.values)).toEqual([
    ['First', [1]],
    ['Second', null],
    ['Third', null],
  ]);
});

it.each(SINGLE_WRITES)('%s is finished though the graph is closed at once', (call) => {
  const graph = JSON.stringify(join(scratchFolder(), 'graph.db'));
  const count = resultOf(`
    const db = await open(${graph});
    await Promise.all([db.${call}, db.close()]);
    return (await open(${graph})).vertexCount();`);
  expect(count).toBe(1);
});

it('a first traversal in a transaction reads what was there when it was asked for', () => {
  const values = resultOf(`
    const tx = await (await open()).begin();
    await tx.query('UNWIND range(1, 100) AS i CREATE ()');
    const vertices = tx.g.V();
    const [count] = await Promise.all([tx.g.V().count().next(), vertices.hasNext(), tx.addVertex('V')]);
    let seen = 0;
    while (!(await vertices.next()).done) seen++;
    return [count.value, seen];`);
  expect(values).toEqual([100, 100]);
});

it('a call that fails or is stopped while it waits leaves the transaction usable', () => {
  const outcomes = resultOf(`
    const db = await open();
    let release;
    const released = new Promise((resolve) => (release = resolve));
    db.registerProcedure({ name: 'wait', inputs: [], outputs: [], async *run() { await released; } });
    const tx = await db.begin();
    const stop = new AbortController();
    const calls = [
      tx.query('CALL wait()'),
      tx.query('CALL algo.missing()'),
      tx.g.addV('V').iterate({ signal: stop.signal }),
      tx.vertexCount(),
    ].map((call) => call.then((result) => result.rows ?? result, (error) => error.name));
    stop.abort();
    await calls[2];
    await db.query('CALL algo.pageRank({})');
    release();
    return Promise.all(calls);`);
  expect(outcomes).toEqual([[], 'QueryError', 'LimitError', 0]);
});

it('traversals that are left unfinished in a transaction end the oldest, and hold no lock', () => {
  const outcome = resultOf(`
    const tx = await (await open()).begin();
    await tx.query('UNWIND range(1, 100) AS i CREATE ()');
    const traversals = Array.from({ length: 20 }, () => tx.g.V());
    await Promise.all(traversals.map((traversal) => traversal.next()));
    const finish = async (traversal) => { while (!(await traversal.next()).done); return 'done'; };
    return [await finish(traversals[19]), await finish(traversals[0]).catch((error) => error.code)];`);
  expect(outcome).toEqual(['done', 'INVALID_TRAVERSAL']);
});
