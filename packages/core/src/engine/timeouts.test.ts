// Work that has no pause in it. Unless a case says otherwise, it takes from many seconds to hours if nothing stops it.
import { Graph } from '@edgewise/core';
import { memory } from '@edgewise/memory';
import { afterAll, describe, expect, it } from 'vitest';
import { typeTest } from '../languages/cypher/binder/type-tests.js';
import { order } from '../values/ordering.js';
import type { Value } from '../values/value.js';
import { CompileTimer } from './compile-timer.js';
import { BUILTIN_FUNCTIONS } from './functions/builtins.js';
import type { FunctionContext, ScalarFunction } from './functions/definition.js';
import { BINARY_OPERATORS } from './functions/operators.js';
import { loadRegexEngine, matches } from './functions/regex.js';

const times = (count: number, make: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => make(i));
const languageOf = (text: string) => (text.startsWith('g.') ? 'gremlin' : 'cypher');
const TIMEOUT = { name: 'LimitError', code: 'TIMEOUT' };

const db = await Graph.open(memory(), { limits: { queryMemory: 2 ** 30 } });
afterAll(() => db.close());

const params = {
  noise: times(200_000, (i) => 'ab'[(Math.imul(i * i + 7, 2654435761) >>> 13) & 1]).join(''),
  long: `${'a'.repeat(4e6)}x`,
  twin: `${'a'.repeat(4e6)}y`,
  delimiters: times(20_000, (i) => `aaaaaaaaa${i}`),
  numbers: Array.from({ length: 50_000 }, (_, i) => i),
};

const query = (text: string, timeout?: number) =>
  db.query(text, params, { timeout, language: languageOf(text) });

describe('a timeout stops the compiling of a long text', () => {
  // These would be done within a second, with the syntax error at their ends.
  it.each([
    ['tokens', `RETURN [${'1,'.repeat(20_000)} '`],
    ['comments', `RETURN ${'/**/'.repeat(20_000)} '`],
    ['escapes', `RETURN '${'\\n'.repeat(20_000)}' )`],
    ['nothing but the parser', `RETURN [${'1,'.repeat(6000)} )`],
    ['nothing but the binder', `RETURN [${'1,'.repeat(3600)} missing]`],
    ['Gremlin', `g.V()${'.out()'.repeat(20_000)}.`],
    ["Gremlin's escapes", `g.inject('${'\\n'.repeat(20_000)}').`],
  ])('%s', async (_, text) => {
    const options = { timeout: 0, language: languageOf(text) };
    await expect(db.query(text, {}, options)).rejects.toMatchObject(TIMEOUT);
    await expect(db.execute(text, {}, options)).rejects.toMatchObject(TIMEOUT);
    await expect(db.stream(text, {}, options).next()).rejects.toMatchObject(TIMEOUT);
    await expect(query(text)).rejects.toMatchObject({ code: 'SYNTAX_ERROR' });
  });

  it('many short statements', async () => {
    const script = `${'RETURN 1;'.repeat(3000)} RETURN missing`;
    await expect(db.execute(script, {}, { timeout: 0 })).rejects.toMatchObject(TIMEOUT);
  });

  it('and leaves the run what is left of it', () => {
    const timer = new CompileTimer({ timeout: 1e6 });
    const options = { timeout: 1e6 };
    timer.spend(100);
    expect(timer.remainderOf(options)).toBe(options);
    timer.spend(1e6);
    for (const start = performance.now(); performance.now() < start + 2;);
    expect(timer.remainderOf(options).timeout).toBeLessThan(1e6);
  });

  it('but a short text still gets its own error', async () => {
    await expect(query('RETURN missing', 0)).rejects.toMatchObject({ code: 'SYNTAX_ERROR' });
  });
});

/** `l` holds one list of 50,000 numbers 50,000 times. */
const SHARED = 'WITH $numbers AS r WITH r, [i IN r | r] AS l';
const ALTERNATING = 'UNWIND $numbers AS i WITH CASE i % 2 WHEN 0 THEN $long ELSE $twin END AS s';
const REPEATED = 'g.inject(numbers).unfold()';

describe('a timeout stops', () => {
  it.each([
    ["Gremlin's strategies", `g.V()${'.out()'.repeat(3000)}.local(${'out().'.repeat(20_000)}out())`],
    ['the ordering of patterns', `g.V().match(${times(2000, (i) => `as('a${i}').as('a${i + 1}')`).join()})`],
    ['a regular expression', "RETURN $noise =~ '.*a.{1000}.{1000}.{1000}.{1000}'"],
    ['one in Gremlin', "g.inject(noise).is(regex('a.{1000}.{1000}.{1000}.{1000}[cd]'))"],
    ['the compiling of one', `RETURN 'a' =~ '(?i)${'[b-\\\\x{1e900}]'.repeat(10_000)}'`],
    ['split', 'RETURN split($long, $delimiters)'],
    ['IN', `${SHARED} RETURN r[..-1] + 0 IN l`],
    ['max', `${ALTERNATING} RETURN size(max(s))`],
    [
      'DISTINCT',
      'WITH $numbers AS r, $numbers + 0 AS q UNWIND r AS i RETURN count(DISTINCT CASE i % 2 WHEN 0 THEN r ELSE q END)',
    ],
    ['a step on large items', `${REPEATED}.constant(long).reverse().count()`],
  ])('%s', async (_, text) => {
    await expect(query(text, 50)).rejects.toMatchObject(TIMEOUT);
  });
});

describe('all the work on a value whose parts are shared is counted, by', () => {
  const sharing = (part: Value) => Array<Value>(300).fill(part);
  const lists = sharing(sharing(1));
  const maps = sharing(new Map(times(300, String).map((key) => [key, 1])));
  const text = ' '.repeat(300);
  const call = (name: string, args: Value[], context: FunctionContext) =>
    (BUILTIN_FUNCTIONS.find((known) => known.name === name) as ScalarFunction).apply(args, context);

  it.each<[string, (context: FunctionContext) => unknown]>([
    ['=', (context) => BINARY_OPERATORS['='](lists, lists, context)],
    ['<>', (context) => BINARY_OPERATORS['<>'](maps, maps, context)],
    ['<', (context) => BINARY_OPERATORS['<'](lists, lists, context)],
    ['>=', (context) => BINARY_OPERATORS['>='](sharing(text), sharing(text), context)],
    ['IN', (context) => BINARY_OPERATORS.IN(`${text}x`, sharing(`${text}y`), context)],
    ['ORDER BY', (context) => order(lists, sharing(sharing(1)), context)],
    ['nullIf', (context) => call('nullIf', [lists, lists], context)],
    ['a conversion', (context) => call('toIntegerList', [sharing(text)], context)],
    ['a test of a type', (context) => typeTest([{ items: [{ items: [{}] }] }]).apply([lists], context)],
  ])('%s', (_, work) => {
    let spent = 0;
    work({ startedAt: 0, integers: 'number', allocate() {}, spend: (steps) => void (spent += steps) });
    expect(spent).toBeGreaterThanOrEqual(300 * 300);
  });
});

describe('a value whose parts are shared is not written out past the limit on memory', () => {
  it.each([
    `${SHARED} RETURN count(DISTINCT l)`,
    `${SHARED} CREATE ({l: l})`,
    `${SHARED} CREATE (n) SET n.l = l`,
    "g.inject(1).repeat(project('a', 'b')).times(40).dedup().count()",
    'g.inject(1).repeat(path()).times(40).asString()',
  ])('%s', async (text) => {
    await expect(query(text)).rejects.toMatchObject({ code: 'TOO_LARGE' });
  });

  it('but its type can be told', async () => {
    expect((await query(`${SHARED} RETURN valueType(l) AS type`)).rows).toEqual([
      { type: 'LIST<LIST<INTEGER NOT NULL> NOT NULL> NOT NULL' },
    ]);
  });
});

it('matches a long text as it does a short one', async () => {
  await loadRegexEngine();
  const literal = `${'a'.repeat(100)}b`;
  const patterns = ['a*😀.b$', literal, `(?:${literal}|x)+c`, '^a+\\x{1F600}', '\\bb', '(?i)A😀É', 'x|y'];
  for (const pattern of patterns) {
    for (const extent of ['whole', 'part'] as const) {
      const answerAt = (length: number) => {
        let calls = 0;
        const isMatch = matches(`${'a'.repeat(length)}😀éb`, pattern, extent, { spend: () => void calls++ });
        return { isMatch, calls };
      };
      const short = [answerAt(200), answerAt(200)][1];
      expect(short.calls).toBe(1);
      expect(answerAt(1.5e6).isMatch, `${pattern} ${extent}`).toBe(short.isMatch);
    }
  }
});

it('computes a formula of any length', async () => {
  const { rows } = await query(`g.inject(2).math('${times(30_000, () => '_').join(' + ')} - 8 / 2 / 2')`);
  expect(rows).toEqual([{ value: 59_998 }]);
});

it('reads any number of terminal steps after a plan', async () => {
  const { plan } = await query(`g.V()${'.explain()'.repeat(20_000)}.next()`);
  expect(plan).toBeDefined();
});
