import { memory } from '@edgewise/memory';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { KNOWN_FAILURES } from './known-failures.js';
import { gremlinScenarioOutcomes } from './outcomes.js';

const features = mkdtempSync(join(tmpdir(), 'edgewise-features-'));
afterAll(() => rmSync(features, { recursive: true }));

/** Tells for each scenario, given as its traversal and what it expects, whether it passes. */
async function passes(...scenarios: string[][]) {
  const lines = scenarios.map(
    ([query, then]) =>
      `Scenario: example\nGiven the empty graph\nAnd the traversal of\n"""\n${query}\n"""\nWhen iterated to list\n${then}`,
  );
  writeFileSync(join(features, 'Example.feature'), ['Feature: example', ...lines].join('\n'));
  const passed: boolean[] = [];
  for await (const { failure } of gremlinScenarioOutcomes({
    backend: () => memory(),
    features,
    graphs: '',
  })) {
    passed.push(!failure);
  }
  return passed;
}

const results = (how, ...cells) =>
  [`Then the result should be ${how}`, ...['result', ...cells].map((cell) => `| ${cell} |`)].join('\n');
const EMPTY = 'Then the result should be empty';
const ERROR = 'Then the traversal will raise an error';
const saying = (text) => `${ERROR} with message containing text of "${text}"`;
const inGraph = (count) => `${EMPTY}\nAnd the graph should return ${count} for count of "g.V()"`;

it.each([
  ['an integer', 'g.inject(1)', results('ordered', 'd[1].l'), results('ordered', 'd[1].d')],
  [
    'a float in a map',
    'g.inject([a: 1.0])',
    results('ordered', 'm[{"a":1.0}]'),
    results('ordered', 'm[{"a":1}]'),
  ],
  ['order', 'g.inject("a", "b")', results('unordered', 'b', 'a'), results('ordered', 'b', 'a')],
  ['repeats', 'g.inject("a", "a")', results('unordered', 'a', 'a'), results('unordered', 'a')],
  ['a choice', 'g.inject("a")', results('of', 'a', 'b'), results('of', 'b')],
  ['a set', 'g.inject({"a"})', results('ordered', 's[a]'), results('ordered', 'l[a]')],
  ['the graph', 'g.addV().discard()', inGraph(1), inGraph(0)],
  ['a message', 'g.inject(1).fail("no")', saying('no'), saying('inject')],
  ['a missing error', 'g.V()', EMPTY, ERROR],
  ['an unknown line', 'g.V()', EMPTY, `${EMPTY}\nAnd all is well`],
  ['a scenario that expects nothing', 'g.V()', EMPTY, ''],
])('tells right from wrong in %s', async (_, query, right, wrong) => {
  expect(await passes([query, right], [query, wrong])).toEqual([true, false]);
});

it.each([
  'g.V().pageRank()',
  'g.V(',
  'g.V(missing)',
  'g.withStrategies(NoSuchStrategy).V()',
  'g.V().count(1, 2)',
])('does not take %s for an expected error', async (query) =>
  expect(await passes([query, ERROR])).toEqual([false]),
);

it('lets no scenario see the writes of another', async () => {
  expect(await passes(['g.addV().discard()', EMPTY], ['g.V()', EMPTY])).toEqual([true, true]);
});

it('has the same failures as the manual', () => {
  const manual = readFileSync(new URL('../../../docs/gremlin.md', import.meta.url), 'utf8');
  const failing = KNOWN_FAILURES.flatMap(({ scenarios }) => scenarios);
  expect([...manual.matchAll(/`(g_\w+)`/g)].map(([, name]) => name)).toEqual(failing);
  for (const { reason } of KNOWN_FAILURES) expect(manual).toContain(reason);
  expect(manual).toContain(`${(1908 - failing.length).toLocaleString('en')} of the 1,908`);
});
