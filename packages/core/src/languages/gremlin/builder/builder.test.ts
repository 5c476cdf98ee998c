import {
  __,
  Direction,
  Edge,
  Merge,
  Order,
  P,
  PartitionStrategy,
  ReadOnlyStrategy,
  SeedStrategy,
  SubgraphStrategy,
  T,
  TextP,
  toJson,
  Uuid,
  Vertex,
} from '@edgewise/core';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { friends, openGraph } from '../../../../test/gremlin-graphs.js';

describe('terminal steps', () => {
  test('give all, the distinct, the first or the only result', async () => {
    const { g } = await friends();
    const names = g.V().out().values('name');
    expect(await names.toList()).toEqual(['Bo', 'Cy', 'Cy', 'Cy']);
    expect(await names.toSet()).toEqual(new Set(['Bo', 'Cy']));
    expect((await g.V().out().toSet()).size).toBe(2);
    expect(await names.first()).toBe('Bo');
    expect(await g.V(999).first()).toBeUndefined();
    expect(await names.count().one()).toBe(4);
    await expect(names.one()).rejects.toMatchObject({ name: 'TraversalError', code: 'NOT_ONE', count: 4 });
    await expect(g.V(999).one()).rejects.toMatchObject({ code: 'NOT_ONE', count: 0 });
    await expect(__.out().toList()).rejects.toMatchObject({ code: 'INVALID_TRAVERSAL' });
  });

  test('next() and for await go through one state of the graph', async () => {
    const db = await openGraph();
    await db.query('UNWIND range(1, 300) AS n CREATE ({n: n})');
    const numbers = db.g.V().values('n');
    const seen = [];
    for await (const n of numbers) seen.push(n);
    expect(seen).toHaveLength(300);
    for (const n of seen) {
      expect(await numbers.hasNext()).toBe(true);
      expect(await numbers.next()).toEqual({ value: n, done: false });
      if (n === 1) await db.g.V().drop().iterate();
    }
    expect(await numbers.hasNext()).toBe(false);
    expect(await numbers.next()).toEqual({ value: null, done: true });
  });

  test('only a few runs that next() has left unfinished are kept', async () => {
    const db = await openGraph();
    await db.query('UNWIND range(1, 100) AS n CREATE ()');
    const [left, used] = [db.g.V(), db.g.V()];
    await left.next();
    for (let i = 0; i < 100; i++) {
      expect((await used.next()).done).toBe(false);
      await db.g.V().next();
    }
    await expect(async () => {
      while (await left.hasNext()) await left.next();
    }).rejects.toThrow(/left unfinished/);
  });
});

test('results have the shapes that the manual gives', async () => {
  const { g } = await friends();
  const ada = await g.V().has('name', 'Ada').one();
  const edge = await g.E().has('since').one();
  expect(ada).toStrictEqual(new Vertex(ada.id, ['Person', 'Admin'], { name: 'Ada', age: 36 }));
  expect(edge).toBeInstanceOf(Edge);
  expect(await g.V(String(ada.id)).properties('age').one()).toStrictEqual({ key: 'age', value: 36 });
  expect(await g.V(ada).as('a').values('age').path().one()).toEqual({
    objects: [ada, 36],
    labels: [['a'], []],
  });
  expect(await g.V(ada).valueMap('age').unfold().one()).toEqual(new Map([['age', [36]]]));
  expect(await g.V(ada).values('age').tree().by(__.constant(1)).one()).toEqual(
    new Map([[1, new Map([[1, new Map()]])]]),
  );
  expect(await g.E(edge).subgraph('s').cap('s').one()).toMatchObject({ vertices: [ada, {}], edges: [edge] });
  const map = await g.E(edge).elementMap().one();
  expect(map.get(Direction.OUT).get(T.id)).toBe(ada.id);
  expect(Object.keys(JSON.parse(toJson(map)))).toEqual(['id', 'label', 'IN', 'OUT', 'since']);
});

test('the first label is the label, any label matches, and a self-loop is found from both sides', async () => {
  const db = await friends();
  await db.addVertex([]);
  expect(await db.g.V().hasLabel('Admin').label().toList()).toEqual(['Person']);
  expect(await db.g.V().hasLabel('vertex').label().toList()).toEqual(['vertex']);
  const cy = db.g.V().has('name', TextP.regex('^C'));
  expect(await cy.both().values('name').order().toList()).toEqual(['Ada', 'Bo', 'Cy', 'Cy']);
  expect(await cy.bothE().count().one()).toBe(4);
  expect(await cy.in_().count().one()).toBe(3);
});

test('a label includes the declared types that extend it', async () => {
  const { g } = await openGraph({ schema: { vertices: { Animal: {}, Cat: { extends: 'Animal' } } } });
  await g.addV('Cat').iterate();
  expect(await g.V().hasLabel('Animal').count().one()).toBe(1);
  expect(await g.V().identity().hasLabel('Animal').count().one()).toBe(1);
});

describe('writes', () => {
  const named = (name) => __.V().has('name', name);
  const edge = (...entries) => new Map([[T.label, 'E'], ...entries]);

  test.each([
    ['MISSING_EDGE_END', (g) => g.addE('E').to(__.addV())],
    ['MISSING_EDGE_END', (g) => g.addV().mergeE(edge())],
    ['EMPTY_EDGE_END', (g) => g.addV().addE('E').to(named('Nobody'))],
    ['EMPTY_EDGE_END', (g) => g.addV().mergeE(edge([Direction.from, 999], [Direction.to, 999]))],
    ['AMBIGUOUS_EDGE_END', (g) => g.addV().addE('E').from_(__.V().hasLabel('Person'))],
    [
      'AMBIGUOUS_EDGE_END',
      (g) =>
        g
          .addV()
          .mergeE(edge([Direction.from, Merge.outV]))
          .option(Merge.outV, {}),
    ],
    ['UNKNOWN_STEP_LABEL', (g) => g.addV().as('a').addE('E').to('b')],
    ['NOT_A_VERTEX', (g) => g.V().values('name').as('a').addV().addE('E').to('a')],
    ['NOT_A_VERTEX', (g) => g.E().as('a').addV().addE('E').to('a')],
  ])('%s leaves the graph unchanged (%#)', async (code, build) => {
    const db = await friends();
    const contents = (graph) => graph.g.union(__.V(), __.E()).toList();
    const before = await contents(db);
    await expect(build(db.g).iterate()).rejects.toMatchObject({ name: 'MutationError', code });
    expect(await contents(db)).toEqual(before);
    await db.transaction(async (tx) => {
      await expect(build(tx.g).next()).rejects.toMatchObject({ code });
      expect(await contents(tx)).toEqual(before);
    });
  });

  test('run to their end whatever the terminal step, but not past a limit()', async () => {
    const { g } = await friends();
    await g.V().property('a', 1).first();
    await g.V().property('b', 1).next();
    await g.V().property('c', 1).limit(1).iterate();
    expect(await Promise.all(['a', 'b', 'c'].map((key) => g.V().has(key).count().one()))).toEqual([3, 3, 1]);
  });

  test('see the writes for earlier traversers, and never scan their own', async () => {
    const { g } = await openGraph();
    await g.inject(1, 2).coalesce(__.V(), __.addV()).iterate();
    await g.V().addV().iterate();
    expect(await g.V().sideEffect(__.drop()).toList()).toHaveLength(2);
    expect(await g.V().count().one()).toBe(0);
  });

  test('belong to their transaction, and are refused by a snapshot', async () => {
    const db = await friends();
    await using snapshot = await db.snapshot();
    await using tx = await db.begin();
    await tx.g.addV().iterate();
    expect([await tx.g.V().count().one(), await db.g.V().count().one()]).toEqual([4, 3]);
    await expect(snapshot.g.addV().iterate()).rejects.toMatchObject({ code: 'READ_ONLY' });
  });

  test('keep constraints, and store what openCypher reads', async () => {
    const db = await openGraph();
    await db.query('CREATE CONSTRAINT FOR (o:Order) REQUIRE o.key IS UNIQUE');
    const key = new Uuid('F47AF10B-58CC-4372-A567-0F02B2F3D479');
    const adding = db.g.addV('Order').property({ key, lines: [{ n: 1 }], ['__proto__']: 1 });
    await adding.iterate();
    await expect(adding.iterate()).rejects.toMatchObject({ code: 'CONSTRAINT_VIOLATION' });
    const { rows } = await db.query('MATCH (o:Order {key: $key}) RETURN o.lines AS lines, o.__proto__ AS p', {
      key,
    });
    expect(rows).toEqual([{ lines: [{ n: 1 }], p: 1 }]);
    expect(await db.g.V().has('Order', 'key', key.text).count().one()).toBe(0);
    expect(() => new Uuid('nope')).toThrow(/Expected a UUID/);
  });
});

test('strategies hide, mark, refuse and repeat', async () => {
  const { g } = await friends();
  const aged = g.withStrategies(new SubgraphStrategy({ vertices: __.has('age') }));
  expect(await aged.V().out().values('name').toList()).toEqual(['Bo']);
  const nameless = g.withStrategies(new SubgraphStrategy({ vertexProperties: __.hasKey(P.neq('name')) }));
  expect(await nameless.V().values().toList()).toEqual([36, 29]);
  await expect(
    g
      .withStrategies(new SubgraphStrategy({ vertex: __.has('age') }))
      .V()
      .toList(),
  ).rejects.toThrow(/no setting "vertex"/);
  const mine = g.withStrategies(
    new PartitionStrategy({ partitionKey: 'p', writePartition: 'a', readPartitions: ['a'] }),
  );
  await mine.addV().iterate();
  expect(await mine.V().values('p').toList()).toEqual(['a']);
  await expect(g.withStrategies(ReadOnlyStrategy).V().where(__.drop()).iterate()).rejects.toThrow(
    /not read only/,
  );
  const shuffled = g
    .withStrategies(new SeedStrategy({ seed: 7 }))
    .inject(...'abcdefgh')
    .order()
    .by(Order.shuffle);
  expect(await shuffled.toList()).toEqual(await shuffled.toList());
  expect(await shuffled.toList()).not.toEqual([...'abcdefgh']);
});

test('the compiler follows the steps', { timeout: 120_000 }, () => {
  const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
  const { options } = ts.getParsedCommandLineOfConfigFile(
    pathOf('../../../../../../tsconfig.json'),
    undefined,
    {
      ...ts.sys,
      onUnRecoverableConfigFileDiagnostic: () => expect.unreachable(),
    },
  );
  const path = pathOf('../../../../test/traversal.test-d.ts');
  const program = ts.createProgram([path], options);
  const problems = program.getSemanticDiagnostics(program.getSourceFile(path));
  expect(ts.formatDiagnostics(problems, ts.createCompilerHost(options))).toBe('');
});
