import { __, EdgewiseError } from '@edgewise/core';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { friends, GREMLIN, openGraph, seeded, valuesOf } from '../../../test/gremlin-graphs.js';
import { GraphReader } from '../../kernel/reader.js';
import { STEP_CALLS } from './builder/call-names.js';

describe('text', () => {
  test('takes parameters, tokens and terminal steps', async () => {
    const db = await friends();
    const ada = await db.g.V().first();
    expect(await db.query('g.V(id).values(key) // one row', { id: ada, key: 'name' }, GREMLIN)).toMatchObject(
      {
        columns: ['value'],
        rows: [{ value: 'Ada' }],
      },
    );
    expect(await valuesOf(db, 'g.V().values("name").order().by(desc).next(2)')).toEqual(['Cy', 'Bo']);
    expect(await valuesOf(db, 'g.V(999).hasNext()')).toEqual([false]);
    expect(await valuesOf(db, 'g.V().label().toSet();')).toEqual(['Person']);
    expect(await valuesOf(db, 'g.inject(1, 1.0, n)', { n: 2 }, { integers: 'bigint' })).toEqual([1n, 1, 2]);
    expect(await valuesOf(db, `g.inject('\\u00e9\\n\\'', -0x10, 9007199254740993L)`)).toEqual([
      "é\n'",
      -16,
      9007199254740993n,
    ]);
    expect(await valuesOf(db, 'g.inject(UUID())')).not.toEqual(await valuesOf(db, 'g.inject(UUID())'));
  });

  test('is streamed, runs as a script, and counts its writes', async () => {
    const db = await openGraph();
    const results = await db.execute('g.addV("A").property("n", 1).iterate(); g.V().count()', {}, GREMLIN);
    expect(results).toMatchObject([
      { rows: [], stats: { verticesCreated: 1, propertiesSet: 1 } },
      { rows: [{ value: 1 }] },
    ]);
    const rows = [];
    for await (const row of db.stream('g.V().values("n")', {}, GREMLIN)) rows.push(row);
    expect(rows).toEqual([{ value: 1 }]);
  });

  test.each([
    ['g.V()\n  .outt()', 'SyntaxError', 2, 4, /Did you mean `out`/],
    ['g.V().store("x")', 'SyntaxError', 1, 7, /local\(aggregate/],
    ['g.V().has("a', 'SyntaxError', 1, 11, /never closed/],
    ['g.V().limit()', 'SyntaxError', 1, 7, /takes 1 argument/],
    ['g.V().map{ it }', 'SyntaxError', 1, 10, /Expected `\(`/],
    ['g.V().constructor()', 'SyntaxError', 1, 7, /Unknown step/],
    ['g.V(toString)', 'ParameterMissing', 1, 5, /`toString`/],
    ['g.V().out(1)', 'ArgumentError', 1, 7, /takes a string/],
    ['g.V().out().by("a")', 'SemanticError', 1, 13, /cannot follow out/],
    ['g.V().where(values("name").out()).count()', 'TypeError', 1, 28, /works on vertices/],
  ])('%j fails at its place', async (text, kind, line, column, message) => {
    await expect(valuesOf(await friends(), text)).rejects.toMatchObject({
      kind,
      line,
      column,
      message: expect.stringMatching(message),
    });
  });

  test('may have thousands of steps', async () => {
    const db = await openGraph();
    const text = `g${'.addV().as("a").addE("E").to("a")'.repeat(1000)}${'.identity()'.repeat(10_000)}.count()`;
    expect(await valuesOf(db, text)).toEqual([1]);
    expect(await db.edgeCount()).toBe(1000);
  });

  test('of any kind gives results or an EdgewiseError', { timeout: 60_000 }, async () => {
    const db = await friends({ limits: { pathHops: 4, queryMemory: 2 ** 22 } });
    const { below, pick } = seeded(7);
    const values =
      `"name" "age" "a" "KNOWS" "" "_ + a" 0 1 2 -1 1.5 NaN null true [] [1,"a"] [:] [a:1] {1} T.id T.label key local desc
      shuffle keys all sum addAll OUT onCreate Pick.none single day GType.INT gt(1) within("a") regex("(") datetime()`.split(
        /(?<![_+])\s+/,
      );
    const argument = (depth) => (depth < 2 && below(3) === 0 ? `__${steps(depth + 1)}` : pick(values));
    const step = (depth) =>
      `.${pick(STEP_CALLS)}(${Array.from({ length: pick([0, 0, 1, 1, 1, 2, 3]) }, () => argument(depth))})`;
    const steps = (depth) => Array.from({ length: 1 + below(2) }, () => step(depth)).join('');
    // What has worked is extended, so that texts get past their first steps.
    const working = [
      'g.V().as("a")',
      'g.E()',
      'g.V().valueMap()',
      'g.V().values().fold()',
      'g.inject(1,"a",null)',
    ];
    for (let i = 0; i < 3000; i++) {
      let text = pick(working) + step(0);
      const at = below(text.length);
      if (i % 8 === 0)
        text = text.slice(0, at) + pick([...'"\\()[]{}.,:-0e\0\ud800', '']) + text.slice(at + below(3));
      await using tx = await db.begin();
      await valuesOf(tx, text, {}, { timeout: 2000 }).then(
        () => text.endsWith(')') && working.push(text),
        (error) => expect(error, `${text}\n${error.stack}`).toBeInstanceOf(EdgewiseError),
      );
    }
    expect(working.length).toBeGreaterThan(300);
  });
});

describe('limits', () => {
  test.each([
    [{ queryLength: 10 }, 'g.V().out().out()', 'TOO_LARGE'],
    [{}, `g.V()${'.not(__'.repeat(5000)}`, 'TOO_DEEP'],
    [{}, `g.V().is(eq(1)${'.or(eq(1))'.repeat(5000)})`, 'TOO_DEEP'],
    [{}, `g.V().math("${'('.repeat(5000)}")`, 'TOO_DEEP'],
    [{ pathHops: 5 }, 'g.V().repeat(out())', 'TOO_DEEP'],
    [{}, 'g.V().repeat(both()).times(30)', 'TOO_LARGE'],
    [{}, 'g.V().repeat(both()).times(30).fold()', 'TOO_LARGE'],
    [{}, 'g.V().repeat(both()).times(60).count()', 'TOO_LARGE'],
    [{ queryMemory: 2 ** 20 }, 'g.V().repeat(both()).until(has("no")).path()', 'TOO_LARGE'],
    [{ queryMemory: 2 ** 20 }, 'g.inject("a").repeat(concat(identity()))', 'TOO_LARGE'],
    [{ queryMemory: 2 ** 20 }, 'g.inject(1).repeat(project("a", "b")).times(40)', 'TOO_LARGE'],
  ])('%j stops a traversal (%#)', async (limits, text, code) => {
    const db = await (limits.queryLength ? openGraph : friends)({ limits });
    await expect(valuesOf(db, text)).rejects.toMatchObject({ name: 'LimitError', code });
  });

  test('a timeout or a signal stops an endless traversal, and undoes its writes', async () => {
    const db = await friends();
    const endless = (g) => g.V().property('seen', true).repeat(__.identity());
    await expect(endless(db.g).toList({ timeout: 20 })).rejects.toMatchObject({ code: 'TIMEOUT' });
    await expect(endless(db.g.with_('evaluationTimeout', 20)).next()).rejects.toMatchObject({
      code: 'TIMEOUT',
    });
    await expect(endless(db.g).iterate({ signal: AbortSignal.timeout(20) })).rejects.toMatchObject({
      code: 'ABORTED',
    });
    const wide = 'g.V().repeat(both()).times(40).path().count()';
    await expect(valuesOf(db, wide, {}, { timeout: 20 })).rejects.toMatchObject({ code: 'TIMEOUT' });
    expect(await db.g.V().has('seen').count().one()).toBe(0);
  });
});

test('reads only as far as results are asked for', async () => {
  const db = await openGraph();
  await db.query('UNWIND range(1, 20000) AS n CREATE ()');
  const { scan } = GraphReader.prototype;
  const cursors = [];
  const spy = vi.spyOn(GraphReader.prototype, 'scan').mockImplementation(function (...args) {
    const cursor = scan.apply(this, args);
    cursors.push({ next: vi.fn(() => cursor.next()), close: vi.fn(() => cursor.close()) });
    return cursors.at(-1);
  });
  onTestFinished(() => spy.mockRestore());
  await db.g.V().limit(1).toList();
  await db.g.V().first();
  for await (const vertex of db.g.V()) if (vertex) break;
  expect(cursors.map(({ next, close }) => [next.mock.calls.length, close.mock.calls.length])).toEqual([
    [1, 1],
    [1, 1],
    [1, 1],
  ]);

  const { g } = await friends();
  expect(await g.V().repeat(__.both()).emit().limit(3).toList()).toHaveLength(3);
  expect((await g.V().repeat(__.both()).times(25).path().first()).objects).toHaveLength(26);
});

test('timeLimit() ends an endless loop without an error, and keeps what comes in time', async () => {
  const { g } = await friends();
  const endless = g.V().repeat(__.timeLimit(20).out()).times(1e12);
  expect(await endless.toList({ timeout: 4000 })).toEqual([]);
  expect(await g.V().timeLimit(60_000).count().one()).toBe(3);
});
