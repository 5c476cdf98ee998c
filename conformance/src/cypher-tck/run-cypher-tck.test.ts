import { memory } from '@edgewise/memory';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { collectTests } from '../../test/collect.js';
import { runCypherTck } from './run-cypher-tck.js';

const features = mkdtempSync(join(tmpdir(), 'edgewise-features-'));
afterAll(() => rmSync(features, { recursive: true }));

/** Runs a feature file of these scenarios, each given as its lines. */
function run(...scenarios: string[][]) {
  const lines = scenarios.flatMap((steps) => ['Scenario: example', 'Given an empty graph', ...steps]);
  writeFileSync(join(features, 'Example.feature'), ['Feature: example', ...lines].join('\n'));
  const [test] = collectTests((runner) => runCypherTck({ backend: () => memory(), features, runner }));
  return test.run();
}

const when = (query) => `When executing query:\n"""\n${query}\n"""`;
const having = (query) => `And having executed:\n"""\n${query}\n"""`;
const rows = (how, ...lines) =>
  [`Then the result should be${how}:`, ...lines.map((line) => `| ${line} |`)].join('\n');
const anyOrder = (...lines) => rows(', in any order', ...lines);
const inOrder = (...lines) => rows(', in order', ...lines);
const anyLists = (...lines) => rows(' (ignoring element order for lists)', ...lines);
const raises = (kind) => `Then a ${kind} should be raised at runtime: Detail`;
const EMPTY = 'Then the result should be empty';
const effects = (...lines) =>
  [EMPTY, 'And the side effects should be:', ...lines.map((line) => `| ${line} |`)].join('\n');

describe('tells right from wrong in', () => {
  it.each([
    ['a value', 'RETURN 1 AS x', anyOrder('x', '1'), anyOrder('x', '2')],
    ['an integer', 'RETURN 1 AS x', anyOrder('x', '1'), anyOrder('x', '1.0')],
    ['a float in a map', 'RETURN {a: [1.0]} AS x', anyOrder('x', '{a: [1.0]}'), anyOrder('x', '{a: [1]}')],
    ['a string', "RETURN 'null' AS x", anyOrder('x', "'null'"), anyOrder('x', 'null')],
    [
      'the last digit',
      'RETURN 9007199254740993 AS x',
      anyOrder('x', '9007199254740993'),
      anyOrder('x', '9007199254740992'),
    ],
    ['column names', 'RETURN 1 AS x', anyOrder('x', '1'), anyOrder('X', '1')],
    ['column order', 'RETURN 1 AS a, 1 AS b', anyOrder('a | b', '1 | 1'), anyOrder('b | a', '1 | 1')],
    ['columns without rows', 'MATCH (n) RETURN n', anyOrder('n'), anyOrder('m')],
    ['row order', 'UNWIND [1, 2] AS x RETURN x ORDER BY x', anyOrder('x', '2', '1'), inOrder('x', '2', '1')],
    [
      'repeated rows',
      'UNWIND [1, 1, 2] AS x RETURN x',
      anyOrder('x', '1', '2', '1'),
      anyOrder('x', '1', '2', '2'),
    ],
    ['a missing row', 'RETURN 1 AS x', inOrder('x', '1'), inOrder('x', '1', '1')],
    ['a surplus row', 'RETURN 1 AS x', inOrder('x', '1'), EMPTY],
    ['list order', 'RETURN [1, 2] AS x', anyLists('x', '[2, 1]'), anyOrder('x', '[2, 1]')],
    ['labels', 'CREATE (x:A:B) RETURN x', anyOrder('x', '(:B:A)'), anyOrder('x', '(:A)')],
    [
      'properties',
      'CREATE ()-[x:T {a: 1}]->() RETURN x',
      anyOrder('x', '[:T {a: 1}]'),
      anyOrder('x', '[:T]'),
    ],
    [
      'direction',
      'CREATE x = ()<-[:T]-() RETURN x',
      anyOrder('x', '<()<-[:T]-()>'),
      anyOrder('x', '<()-[:T]->()>'),
    ],
    ['the kind of error', 'RETURN 1 / 0', raises('ArithmeticError'), raises('TypeError')],
    ['a missing error', 'RETURN 1 AS x', anyOrder('x', '1'), raises('SyntaxError')],
    ['an unexpected error', 'RETRUN', raises('SyntaxError'), EMPTY],
    ['any side effect', 'CREATE ()', effects('+nodes | 1'), `${EMPTY}\nAnd no side effects`],
    [
      'distinct labels',
      'CREATE (:A), (:A)',
      effects('+nodes | 2', '+labels | 1'),
      effects('+nodes | 2', '+labels | 2'),
    ],
    ['an unknown step', 'CREATE ()', EMPTY, `${EMPTY}\nAnd all is well`],
    ['a scenario that expects nothing', 'CREATE ()', EMPTY, ''],
  ])('%s', async (_, query, right, wrong) => {
    await run([when(query), right]);
    await expect(run([when(query), wrong])).rejects.toThrow('1 of 1 scenarios failed');
  });
});

it('counts a changed property as one removed and one added', async () => {
  const steps = [having('CREATE ({a: 1})'), when('MATCH (n) SET n.a = 1.0')];
  await run([...steps, effects('+properties | 1', '-properties | 1')]);
  await expect(run([...steps, effects('+properties | 1')])).rejects.toThrow(
    'but got +properties 1, -properties 1',
  );
});

it('lets no scenario see the data or the procedures of another', async () => {
  const procedure = 'And there exists a procedure test.twice(in :: INTEGER?) :: (out :: INTEGER?):';
  await run(
    [when('CREATE (:A)-[:T]->()'), EMPTY],
    [when('MATCH (n) RETURN n'), anyOrder('n')],
    [procedure, '| in | out |', '| 1 | 2 |', '| 2 | 4 |', when('CALL test.twice(2)'), anyOrder('out', '4')],
    [when('CALL test.twice(2)'), raises('ProcedureError')],
  );
});

it('reports each failure with its place, its query and both answers', async () => {
  await expect(
    run([when('RETURN 1 AS x'), inOrder('x', '1')], [when('RETURN 2 AS x'), inOrder('x', '3')]),
  ).rejects.toThrow(
    '1 of 2 scenarios failed\n\nExample.feature:11 example\nRETURN 2 AS x\nExpected 1 row\n  | 3 |\nbut got 1 row\n  | 2 |',
  );
});

it('refuses a folder without features', () => {
  const options = { backend: () => memory(), features: join(features, 'missing'), runner: { describe, it } };
  expect(() => runCypherTck(options)).toThrow(/no feature files in .*missing/);
});
