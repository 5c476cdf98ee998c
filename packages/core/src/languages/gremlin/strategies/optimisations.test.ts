import { __, Order, P, T, toJson } from '@edgewise/core';
import { expect, test } from 'vitest';
import { friends, openGraph, seeded, valuesOf } from '../../../../test/gremlin-graphs.js';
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

test("a seek of a parent's index finds only the child's elements, and a parent's label includes them", async () => {
  const db = await openGraph();
  await db.execute(`CREATE NODE TYPE Person; CREATE NODE TYPE Student EXTENDS Person;
    CREATE EDGE TYPE KNOWS; CREATE EDGE TYPE LIKES EXTENDS KNOWS;
    CREATE INDEX by_age FOR (p:Person) ON (p.age); CREATE INDEX FOR ()-[r:KNOWS]-() ON (r.since);
    CREATE (p:Person {age: 20})-[:KNOWS {since: 1}]->(:Student {age: 20})-[:LIKES {since: 1}]->(p)`);
  const { g } = db;
  for (const students of [
    g.V().has('Student', 'age', 20),
    g.V().and(__.hasLabel('Student'), __.has('age', 20)),
  ]) {
    expect(String(await students.explain())).toContain('by_age');
    expect(await students.label().toList()).toEqual(['Student']);
  }
  expect(await g.E().has('LIKES', 'since', P.gt(0)).label().toList()).toEqual(['LIKES']);
  expect(
    await g
      .V()
      .hasLabel(P.eq('Person').or(P.eq('Robot')))
      .count()
      .one(),
  ).toBe(2);
});

test('profile() counts the traversers of each step', async () => {
  const { g } = await friends();
  const [dedup] = (await g.V().where(__.has('age')).out().dedup().profile()).children;
  expect(dedup).toMatchObject({
    rows: 2,
    children: [{ operator: 'out', rows: 3, time: expect.any(Number) }],
  });
});

test('order() before a limit holds only the first, and gives what a whole sort does', async () => {
  const { below, pick } = seeded(5);
  const db = await openGraph({ limits: { queryMemory: 800_000 } });
  const rows = Array.from({ length: 200 }, (_, i) => ({ i, p: pick([below(9), 0.5, NaN, 'a', null]) }));
  await db.query('UNWIND $rows AS row CREATE (n) SET n = row', { rows });
  for (let i = 0; i < 5; i++) await db.query('UNWIND range(1, 1160) AS i CREATE ()');
  const top = db.g.V().order().by(T.id, Order.desc).id().limit(2);
  expect(await top.toList()).toEqual([6000, 5999]);
  expect(String(await top.explain())).toContain('order top 2');
  await expect(db.g.V().order().by(T.id).values('p').limit(2).toList()).rejects.toMatchObject({
    code: 'TOO_LARGE',
  });

  for (const sort of [
    'order().by("p")',
    'order().by("p", desc).by("i", desc)',
    'order().by("none")',
    'values("p").barrier().order()',
    'has("i", gt(0)).project("p").by("p").order().by("p", desc)',
  ]) {
    for (const range of ['limit(1)', 'range(3, 20)', 'range(95, 110)', 'range(2, -1).limit(3)', 'limit(0)']) {
      const text = `V().limit(200).${sort}.${range}`;
      const whole = await valuesOf(db, `g.withoutStrategies(OrderLimitStrategy).${text}`);
      expect(await valuesOf(db, `g.${text}`), text).toEqual(whole);
    }
  }
});

test('order() before a limit sorts by what the traversal has written in the end', async () => {
  const { g } = await friends();
  const sorted = g.inject(1, 2).as('n').V().hasLabel('Person').property('n', __.select('n')).order();
  expect(await sorted.by('n').by('name', Order.desc).limit(2).values('name').toList()).toEqual(['Cy', 'Cy']);
});

test('no optimisation changes an answer', { timeout: 60_000 }, async () => {
  const { below, pick } = seeded(11);
  const db = await openGraph();
  const stored = [0, 1, 2, 1.5, NaN, 'a', 'ab', 'b', true, [1], null];
  const ids = [];
  for (let i = 0; i < 30; i++) {
    const labels = pick([['A'], ['A'], ['B'], ['B', 'A'], ['C'], []]);
    ids.push((await db.addVertex(labels, { p: pick(stored), q: pick(stored), u: i })).id);
  }
  for (let i = 0; i < 66; i++) await db.addEdge(pick(ids), pick(ids), pick(['X', 'Y']), { p: pick(stored) });
  await db.execute(`CREATE NODE TYPE A; CREATE NODE TYPE C EXTENDS A;
    CREATE INDEX FOR (n:A) ON (n.p); CREATE INDEX FOR (n:B) ON (n.p, n.q);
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
    () => `V().${has()}.hasLabel(${pick(['"A"', '"B"', '"C"'])})`,
    () => `V().as("a").and(hasLabel("A")).where(${pick(['', 'both().', 'as("a").'])}${has()})`,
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
