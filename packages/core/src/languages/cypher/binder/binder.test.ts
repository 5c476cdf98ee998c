import { describe, expect, test } from 'vitest';
import { check, library } from '../../../../test/bind.js';
import { variablesIn } from '../../../engine/ir/visit.js';
import { DEFAULT_LIMITS } from '../../../engine/limits.js';
import { float } from '../../../values/float.js';
import { parseOneStatement } from '../syntax/script.js';
import { bindStatement } from './statement.js';

describe('the IR', () => {
  test.each([
    ['-9223372036854775808', -(2n ** 63n)],
    ['0x7FFFFFFFFFFFFFFF', 2n ** 63n - 1n],
    ['[1_000, -0o17, -0, 1e3, -.5]', [1000, -15, 0, float(1000), -0.5]],
    [
      '{a: [null], __proto__: true}',
      new Map<string, unknown>([
        ['a', [null]],
        ['__proto__', true],
      ]),
    ],
    [String.raw`'\u00e9\U0001F600\t''""\d\\'`, 'é😀\t\'""\\d\\'],
  ])('folds %s', (literal, value) => {
    expect(check(`RETURN ${literal}`).steps).toMatchObject([
      { items: [{ value: { kind: 'literal', value } }] },
    ]);
  });

  test('renaming declares nothing', () => {
    const { steps, columns } = check('MATCH (a) WITH a AS b RETURN b AS c');
    expect(steps).toMatchObject([{ kind: 'match', paths: [{ vertices: [columns[0].variable] }] }]);
    expect(variablesIn([steps, columns]).size).toBe(1);
  });

  test('ORDER BY uses the aggregate that an item has computed', () => {
    const { steps, columns } = check('MATCH (a) RETURN a.k, count(*) ORDER BY COUNT( * ), a.k');
    expect(steps.map(({ kind }) => kind)).toEqual(['match', 'project', 'aggregate', 'sort']);
    expect(steps[3]).toMatchObject({
      keys: [1, 0].map((i) => ({ value: { variable: columns[i].variable } })),
    });
  });

  test('a chained comparison becomes conditions that an index can serve', () => {
    expect(check('MATCH (a) WHERE 1 < a.k <= 9 RETURN a').steps[0]).toMatchObject({
      where: [
        { operator: '<', right: { key: 'k' } },
        { operator: '<=', left: { key: 'k' } },
      ],
    });
  });

  test('a lone CALL takes its arguments from parameters', () => {
    const inputs = [
      { name: 'a', type: 'any' },
      { name: 'b', type: 'any', default: 7 },
    ] as const;
    library.addProcedure({ name: 'test.two', inputs, outputs: [], run: () => [] });
    const { steps, parameters } = check('CALL test.two');
    expect(steps).toMatchObject([{ args: [{ kind: 'parameter', name: 'a' }, { value: 7 }] }]);
    expect([...parameters.keys()]).toEqual(['a']);
  });

  test('offsets in a span are into the whole text', () => {
    const text = 'RETURN 1; PROFILE RETURN $x; ???';
    const { syntax } = parseOneStatement(text, DEFAULT_LIMITS, { start: 10, end: 27 });
    const statement = bindStatement(text, syntax, library);
    expect(statement).toMatchObject({ mode: 'profile', parameters: new Map([['x', 25]]) });
  });
});

describe('errors', () => {
  test('show the place and what was expected', () => {
    expect(() => check('MATCH (n)\nRETURN [1, 2 3]')).toThrow(
      'Expected `,` or `]`, but found `3` (line 2, column 14)\nRETURN [1, 2 3]\n             ^',
    );
  });

  test('an unknown procedure is a ProcedureError', () => {
    expect(() => check('CALL db.lables()')).toThrow(
      expect.objectContaining({ kind: 'ProcedureError', message: expect.stringContaining('`db.labels`?') }),
    );
  });

  test.each([
    ['', 'Expected a clause'],
    ['MATCH (person) RETURN persn', 'Did you mean `person`?'],
    ["RETURN toUper('a')", 'Did you mean `toUpper`?'],
    ['MATCH (n) RETRUN n', 'Did you mean `RETURN`?'],
    ['MATCH (n) WHERE RETURN n', 'Expected an expression, but found `RETURN`'],
    ['MATCH (n)', 'cannot end with this clause'],
    ['RETURN 1 MATCH (n)', 'RETURN ends a query'],
    ['RETURN 1 LIMIT 1 OFFSET 1', 'OFFSET must come before LIMIT'],
    ['RETURN 1; RETURN 2', 'execute()'],
    ["RETURN 'open", 'never closed'],
    ['RETURN 1 /* open', 'never closed'],
    [String.raw`RETURN '\ud800'`, 'surrogate'],
    ['RETURN 1 NOT IN [2]', 'no NOT IN'],
    ['RETURN 1 IS :: INTEGR', 'Did you mean `INTEGER`?'],
    ['RETURN count()', 'takes 1 argument, not 0'],
    ['MATCH (n:$label) RETURN n', 'quoteIdentifier'],
    ['MATCH (n:A:B|C) RETURN n', 'both `:` and `|`'],
    ['MATCH (a)(b) RETURN a', 'between two vertices'],
    ['MATCH (a)--> RETURN a', 'Expected a pattern'],
    ['MATCH WALK (a)-->+(b) RETURN b', 'may never end'],
    ['MATCH (a)-->{3,1}(b) RETURN b', 'lower bound'],
    ['MATCH (a) ((a)-->(b))+ RETURN b', 'already declared'],
    ['MATCH p = ((a)-->(b) WHERE p IS NULL)+ RETURN b', 'not known yet'],
    ['MATCH (n) RETURN n.a GROUP BY n.b', 'not a grouping key'],
    ['MATCH (n) RETURN count(*) + COUNT { (n)--() }', 'not a grouping key'],
    ['MATCH (n) CALL { RETURN n.k AS k } RETURN k', '`n` is not defined'],
    ['MATCH (n), (m) CALL (n) { RETURN m.k AS k } RETURN k', '`m` is not defined'],
    ['MATCH (n) CALL { MATCH (n) RETURN n } RETURN n', 'already declared'],
    ['MATCH (a), (b) RETURN a NEXT RETURN b', '`b` is not defined'],
    ['FOREACH (x IN [1] | CREATE (n)) RETURN n', '`n` is not defined'],
    ['FOREACH (x IN [1] | MATCH (n))', 'only clauses that write'],
    ['RETURN COUNT { CALL { CREATE () } }', 'cannot write'],
    ['RETURN COLLECT { RETURN 1, 2 }', 'one column'],
    ['CREATE (:A|B)', 'joined only with'],
    ['CALL db.labels() YIELD name', 'It yields label'],
    ['CALL { CREATE () } IN TRANSACTIONS OF 9 ROWS', 'not supported'],
    ['MATCH SHORTEST 2 (a)-->+(b) RETURN b', 'SHORTEST 2 is not supported'],
    ['MATCH ((a)-[*]->(b))+ RETURN b', 'not supported'],
    ['RETURN 1 AS a NEXT RETURN a UNION RETURN a', 'not supported'],
  ])('%s', (text, message) => {
    expect(() => check(text)).toThrow(
      expect.objectContaining({ kind: 'SyntaxError', line: 1, message: expect.stringContaining(message) }),
    );
  });
});

describe('limits', () => {
  const nest = (open: string, core: string, close: string) => (times: number) =>
    open.repeat(times) + core + close.repeat(times);
  const returning = (make: (times: number) => string) => (times: number) =>
    `MATCH (n) RETURN ${make(times)} AS x`;
  const shapes = {
    parentheses: returning(nest('(', 'n', ')')),
    lists: returning(nest('[', '1', ']')),
    maps: returning(nest('{a:', 'n', '}')),
    calls: returning(nest('abs(', '1', ')')),
    negations: returning(nest('NOT ', 'true', '')),
    signs: returning(nest('-', 'n.k', '')),
    sums: returning(nest('1 + ', '1', '')),
    comparisons: returning(nest('abs(1) < ', '1', '')),
    keys: returning(nest('', 'n', '.k')),
    predicates: returning(nest('', 'n.k', ' IS NOT TRUE')),
    cases: returning(nest('CASE ', '1', ' WHEN 1, 2 THEN 1 END')),
    comprehensions: returning(nest('[x IN ', '[]', ' | x]')),
    labels: returning((times) => `n:${nest('!(', 'A', ')')(times)}`),
    types: returning((times) => `n IS :: ${nest('LIST<', 'ANY', '>')(times)}`),
    typeSuffixes: returning((times) => `n IS :: ANY${' LIST'.repeat(times)}`),
    patternConditions: returning(nest('NOT (n WHERE ', 'true', ')--()')),
    aggregatingSubqueries: returning(nest('count(*) + COUNT { RETURN ', '1', ' }')),
    subqueries: nest('CALL { ', 'CREATE ()', ' }'),
    loops: nest('FOREACH (x IN [] | ', 'CREATE ()', ')'),
    paths: (times: number) => `MATCH ${nest('(', '(a)-->(b)', ')')(times)} RETURN a`,
  };

  test.each(Object.entries(shapes))('%s nest well, and too deeply with an error', (_, make) => {
    expect(check(make(80)).steps).not.toHaveLength(0);
    expect(() => check(make(5000))).toThrow('limits.nestingDepth');
  });

  test('chains inside chains add up', () => {
    expect(() => check(`RETURN ${nest('(', '1', `${' + 1'.repeat(100)})`)(100)}`)).toThrow(
      'limits.nestingDepth',
    );
  });

  test('a limit beyond the call stack still gives a LimitError', () => {
    expect(() => check(shapes.parentheses(50_000), { nestingDepth: Infinity })).toThrow(
      expect.objectContaining({ code: 'TOO_DEEP' }),
    );
  });

  test('long flat queries pass', () => {
    const times = (count: number, make: (i: number) => string) =>
      Array.from({ length: count }, (_, i) => make(i));
    expect(check(shapes.sums(1000)).columns).toHaveLength(1);
    const either = check(`MATCH (n) WHERE ${times(10_000, (i) => `n.k = ${i}`).join(' OR ')} RETURN n`);
    expect(either.steps[0]).toHaveProperty('where.0.operands.length', 10_000);
    expect(check(`${times(5000, (i) => `CREATE (n${i}) WITH *`).join(' ')} RETURN *`).columns).toHaveLength(
      5000,
    );
  });

  test('the length can be limited', () => {
    expect(check('RETURN 1', { queryLength: 8 }).columns).toHaveLength(1);
    expect(() => check('RETURN 12', { queryLength: 8 })).toThrow(
      expect.objectContaining({ code: 'TOO_LARGE' }),
    );
  });
});
