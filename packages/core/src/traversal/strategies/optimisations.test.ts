import { __, P, toJson } from '@edgewise/core';
import { expect, test } from 'vitest';
import { friends, openGraph, seeded, valuesOf } from '../../../test/gremlin-graphs.js';
import { OPTIMISATIONS } from './names.js';

const operators = (node) => [...(node.children.length > 0 ? operators(node.children[0]) : []), node.operator];
const planOf = async (traversal) =>
  operators(await traversal.explain())
    .slice(0, -1)
    .join(' ');

test('explain() shows seeks, counts, degrees and merging', async () => {
  const db = await friends();
  await db.query('CREATE INDEX by_age FOR (p:Person) ON (p.age)');
  const { g } = db;
  for (const test of [36, P.within(29, 36), P.between(1, 30)]) {
    expect((await g.V().has('Person', 'age', test).count().explain()).toString()).toContain('by_age');
  }
  expect((await g.V().has('Person', 'age', 36).explain()).children).toMatchObject([
    { operator: 'V', index: 'by_age' },
  ]);
  expect(await planOf(g.V().hasLabel('Person').count())).toBe('storedCount');
  expect(await planOf(g.V(1).outE().inV().count())).toBe('V degree count');
  expect(await planOf(g.V(1).outE().inV().path())).toBe('V outE inV path');
  expect(await planOf(g.V().out().out().dedup())).toBe('V out bulk out dedup');
  expect(await planOf(g.withoutStrategies('DegreeStrategy').V(1).out().count())).toBe('V out count');
  expect(await planOf(g.addV())).toBe('addV');
  expect(await db.vertexCount()).toBe(3);
});

test('profile() counts the traversers of each step', async () => {
  const { g } = await friends();
  const [dedup] = (await g.V().where(__.has('age')).out().dedup().profile()).children;
  expect(dedup).toMatchObject({
    rows: 2,
    children: [{ operator: 'out', rows: 3, time: expect.any(Number) }],
  });
});

test('no optimisation changes an answer', { timeout: 60_000 }, async () => {
  const { below, pick } = seeded(11);
  const db = await openGraph();
  const stored = [0, 1, 2, 1.5, NaN, 'a', 'ab', 'b', true, [1], null];
  const ids = [];
  for (let i = 0; i < 24; i++) {
    const labels = pick([['A'], ['A'], ['B'], ['B', 'A'], []]);
    ids.push((await db.addVertex(labels, { p: pick(stored), q: pick(stored), u: i })).id);
  }
  for (let i = 0; i < 50; i++) await db.addEdge(pick(ids), pick(ids), pick(['X', 'Y']), { p: pick(stored) });
  await db.execute(`CREATE INDEX FOR (n:A) ON (n.p); CREATE INDEX FOR (n:B) ON (n.p, n.q);
    CREATE CONSTRAINT FOR (n:A) REQUIRE n.u IS UNIQUE; CREATE INDEX FOR ()-[e:X]-() ON (e.p)`);

  const value = () => pick(['0', '1', '1.0', '2', '1.5', 'NaN', '"a"', '"b"', '"3"', 'true', '[1]', 'null']);
  const predicate = () =>
    pick([
      value,
      () => `${pick(['eq', 'neq', 'lt', 'lte', 'gt', 'gte', 'within'])}(${value()})`,
      () => `${pick(['within', 'without', 'between', 'outside'])}(${value()}, ${value()})`,
      () => pick(['startingWith("a")', 'within([])', 'within({1, "3"})']),
    ])();
  const has = () => `has(${pick(['"p"', '"p"', '"q"', '"u"', 'T.id'])}, ${predicate()})`;
  const label = () => pick(['', '"X"', '"Y", "X"', 'null']);
  const hop = () =>
    pick([
      'out(#)',
      'in(#)',
      'both(#)',
      'outE(#).inV()',
      'bothE(#).otherV()',
      'inE(#).has("p").outV()',
    ]).replace('#', label());
  const chain = (depth) => Array.from({ length: 1 + below(3) }, () => step(depth)).join('.');
  const step = (depth) =>
    pick([
      ...[
        hop,
        hop,
        hop,
        has,
        () => pick(['dedup()', 'as("a")', 'where(neq("a"))', 'hasLabel("A")', 'simplePath()']),
      ],
      ...(depth > 0
        ? []
        : [
            () => `${pick(['where', 'not', 'map', 'local', 'optional', 'flatMap'])}(${chain(1)})`,
            () => `${pick(['and', 'or', 'union', 'coalesce'])}(${chain(1)}, ${chain(1)})`,
            () => `filter(${chain(1)}.count().is(gt(1)))`,
            () => `repeat(${hop()})${pick(['', '.emit()'])}.times(2)`,
          ]),
    ])();
  const starts = [
    () => 'V()',
    () => `V().hasLabel(${pick(['"A"', '"B"', '"A", "B"', '"vertex"', 'within([])'])})`,
    () => `V().${has()}.hasLabel(${pick(['"A"', '"B"'])})`,
    () => `V().hasLabel(${pick(['"A"', '"B"'])}).as("a").${has()}.${has()}`,
    () => `E().hasLabel("X").${has()}.inV()`,
  ];
  const ends = [
    'id()',
    'count()',
    'dedup().id()',
    'groupCount().by(id).unfold()',
    'project("n").by(both().count())',
  ];

  let answered = 0;
  for (let i = 0; i < 600; i++) {
    const text = [pick(starts)(), ...(i % 3 === 0 ? [] : [chain(0)]), pick(ends)].join('.');
    const answer = async (off) =>
      (await valuesOf(db, `g.withoutStrategies(${off}).${text}`)).map((item) => toJson(item)).sort();
    const expected = await answer(OPTIMISATIONS);
    expect(await answer(''), text).toEqual(expected);
    expect(await answer(pick(OPTIMISATIONS)), text).toEqual(expected);
    if (expected.length > 0 && expected[0] !== '0') answered++;
  }
  expect(answered).toBeGreaterThan(200);
});
