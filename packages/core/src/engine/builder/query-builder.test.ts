import { Graph } from '@edgewise/core';
import { type Language, QueryBuilder } from '@edgewise/core/plugin';
import { memory } from '@edgewise/memory';
import { describe, expect, it, onTestFinished } from 'vitest';

const SAMPLE = `
  CREATE (a:P {name: 'a', age: 30}), (b:P {name: 'b', age: 20}), (c:P:Q {name: 'c', age: 30}), (d:Q {name: 'd'}),
    (a)-[:R {w: 1}]->(b), (b)-[:R {w: 2}]->(c), (c)-[:S {w: 3}]->(a), (a)-[:S {w: 4}]->(c)`;
const PARAMS = { age: 30 };

async function sample(plugins = []) {
  const db = await Graph.open(memory(), { plugins });
  onTestFinished(() => db.close());
  await db.query(SAMPLE);
  return db;
}

/** Runs what a function builds, on a graph of its own. */
async function built(build: (q: QueryBuilder) => object | void, language: Partial<Language> = {}) {
  const compile = (_, context) => {
    const q = new QueryBuilder(context);
    const result = build(q) ?? {};
    return 'columns' in result ? result : q.build(result);
  };
  const db = await sample([{ name: 'test', languages: [{ name: 'test', compile, ...language }] }]);
  return { db, ...(await db.query('one\ntwo three', PARAMS, { language: 'test' })) };
}

async function contentsOf(db: Graph) {
  const text =
    'MATCH (v) RETURN v, COLLECT { MATCH (v)-[e]->() RETURN e ORDER BY id(e) } AS edges ORDER BY id(v)';
  return [(await db.query(text)).rows, await db.schema.indexes(), await db.schema.types()];
}

const nameOf = (q, v) => q.property(v, 'name');
const named = (q, name) => {
  const v = q.scan();
  q.filter(q.binary('=', nameOf(q, v), q.literal(name)));
  return v;
};
const sorted = (q, columns) => (q.sort(Object.values(columns).map((value) => ({ value }))), columns);

const EQUIVALENTS: Record<string, (q: QueryBuilder) => object | void> = {
  'MATCH (p:P) WHERE p.age = $age AND NOT p:Q RETURN p': (q) => {
    const p = q.scan('P');
    q.filter(
      q.and([q.binary('=', q.property(p, 'age'), q.parameter('age')), q.unary('NOT', q.hasLabel(p, 'Q'))]),
    );
    return { p };
  },
  'MATCH (a)<-[e:R|S]-(b) MATCH (b)--(a) RETURN e.w AS w, b.name AS b ORDER BY w, b': (q) => {
    const a = q.scan();
    const { edge, vertex } = q.expand(a, { direction: 'in', labels: ['R', 'S'] });
    q.expand(vertex, { direction: 'both', to: a });
    return sorted(q, { w: q.property(edge, 'w'), b: nameOf(q, vertex) });
  },
  "MATCH ({name: 'a'})-[es*0..]->(b) RETURN size(es) AS n, b.name AS b ORDER BY n, b": (q) => {
    const { edge, vertex } = q.expand(named(q, 'a'), { hops: [0, Infinity] });
    return sorted(q, { n: q.call('SIZE', [edge]), b: nameOf(q, vertex) });
  },
  'MATCH (v) RETURN v.age AS age, count(*) AS n, count(DISTINCT v:P) AS kinds ORDER BY age': (q) => {
    const v = q.scan();
    const kinds = { name: 'count', args: [q.hasLabel(v, 'P')], distinct: true };
    const { keys, results } = q.aggregate([q.property(v, 'age')], [{ name: 'count' }, kinds]);
    return sorted(q, { age: keys[0], n: results[0], kinds: results[1] });
  },
  'MATCH (v) RETURN DISTINCT v.age AS age ORDER BY age DESC SKIP 1 LIMIT 1': (q) => {
    const age = q.project(q.property(q.scan(), 'age'));
    q.distinct([age]);
    q.sort([{ value: age, descending: true }]);
    q.slice({ skip: q.literal(1), limit: q.literal(1) });
    return { age };
  },
  'MATCH (v) WITH collect(v) AS vs UNWIND vs AS v MATCH (v)-[:R]->(w) RETURN w.name AS w ORDER BY w': (q) => {
    const { results } = q.aggregate([], [{ name: 'collect', args: [q.scan()] }]);
    return sorted(q, { w: nameOf(q, q.expand(q.unwind(results[0]), { labels: ['R'] }).vertex) });
  },
  'MATCH (v) OPTIONAL MATCH (v)-[e:R]->(w) RETURN v.name AS v, w.name AS w, CASE WHEN e IS NOT NULL THEN v.name END AS again ORDER BY v':
    (q) => {
      const v = q.scan();
      const [w, again] = q.subquery(() => [q.expand(v, { labels: ['R'] }).vertex, v], { optional: true });
      return sorted(q, { v: nameOf(q, v), w: nameOf(q, w), again: nameOf(q, again) });
    },
  'MATCH (v) RETURN v.name AS v, EXISTS { (v)-[:S]->() } AS has, COUNT { (v)--() } AS n, [(v)-[:R]->(w) | v.name + w.name] AS ws ORDER BY v':
    (q) => {
      const v = q.scan();
      q.sort([{ value: nameOf(q, v) }]);
      return {
        v: nameOf(q, v),
        has: q.exists(() => void q.expand(v, { labels: ['S'] })),
        n: q.countRows(() => void q.expand(v, { direction: 'both' })),
        ws: q.collectRows(() =>
          q.binary('+', nameOf(q, v), nameOf(q, q.expand(v, { labels: ['R'] }).vertex)),
        ),
      };
    },
  "MATCH (x {name: 'd'}) RETURN x UNION ALL RETURN 1 AS x": (q) => ({
    x: q.union([() => [named(q, 'd')], () => [q.literal(1)]])[0],
  }),
  'CALL db.labels() YIELD label RETURN label': (q) => q.procedure('db.labels'),
  "RETURN {a: [1, 2][1], b: CASE WHEN false THEN 1 / 0 ELSE 'x' =~ '.' END, c: false, d: true} AS m": (q) => {
    const [one, two, x] = [q.literal(1), q.literal(2), q.literal('x')];
    const b = q.choose(q.or([]), q.binary('/', one, q.literal(0)), q.binary('=~', x, q.literal('.')));
    return {
      m: q.map({ a: q.subscript(q.list([one, two]), one), b, c: q.or([q.or([]), q.or([])]), d: q.and([]) }),
    };
  },
  'MATCH (p:P) CREATE (v:N {of: p.name}) CREATE (p)-[e:T {w: 0}]->(v) RETURN e.w AS w': (q) => {
    const p = q.scan('P');
    const v = q.createVertex(['N', 'N'], q.map({ of: nameOf(q, p) }));
    return { w: q.property(q.createEdge(p, v, 'T', q.literal({ w: 0 })), 'w') };
  },
  'MATCH (v:Q) SET v += {age: null, x: 1} SET v:Z REMOVE v:Q': (q) => {
    const v = q.scan('Q');
    q.setProperties(v, q.literal({ age: null, x: 1 }));
    q.addLabels(v, ['Z']);
    q.removeLabels(v, ['Q']);
  },
  "MATCH (v {name: 'a'}) SET v = {x: 1}": (q) =>
    q.setProperties(named(q, 'a'), q.literal({ x: 1 }), { replace: true }),
  'MATCH (p:P) CALL { CREATE (:A) CREATE (:B) } RETURN p.name AS p': (q) => {
    const p = q.scan('P');
    q.union([() => void q.createVertex(['A']), () => void q.createVertex(['B'])]);
    return { p: nameOf(q, p) };
  },
  'MATCH (v:Q) DETACH DELETE v': (q) => q.remove(q.scan('Q')),
  'CREATE INDEX byName FOR (p:P) ON (p.name)': (q) =>
    q.buildSchemaChange([
      { action: 'createIndex', definition: { name: 'byName', label: 'P', properties: 'name' } },
    ]),
  "CREATE NODE TYPE T (a STRING DEFAULT 'x')": (q) => {
    const definition = { properties: { a: { type: 'string', default: 'x' } } };
    return q.buildSchemaChange([{ action: 'createType', kind: 'vertex', label: 'T', definition }]);
  },
};

it.each(Object.keys(EQUIVALENTS))('builds %s', async (text) => {
  const model = await sample();
  const expected = await model.query(text, PARAMS);
  const { db, columns, rows, stats } = await built(EQUIVALENTS[text]);
  expect({ columns, rows, stats }).toEqual({
    columns: expected.columns,
    rows: expected.rows,
    stats: expected.stats,
  });
  expect(await contentsOf(db)).toEqual(await contentsOf(model));
});

it.each([
  ['SYNTAX_ERROR', /no function `sise`. Did you mean `size`/, (q) => q.call('sise', [])],
  ['SYNTAX_ERROR', /size\(\) takes 1 argument, not 0/, (q) => q.call('size', [])],
  ['SYNTAX_ERROR', /aggregate count\(\) cannot/, (q) => q.call('count', [])],
  ['SYNTAX_ERROR', /is no aggregate/, (q) => q.aggregate([], [{ name: 'rand' }])],
  ['SYNTAX_ERROR', /no procedure `db.label`/, (q) => q.procedure('db.label')],
  ['SYNTAX_ERROR', /takes 0 arguments/, (q) => q.procedure('db.labels', [q.literal(1)])],
  ['SYNTAX_ERROR', /cannot depend on the rows/, (q) => q.slice({ limit: q.scan() })],
  ['SYNTAX_ERROR', /cannot write/, (q) => q.exists(() => q.createVertex([]))],
  ['SYNTAX_ERROR', /as many results/, (q) => q.union([() => [], () => [q.literal(1)]])],
  ['PARAMETER_MISSING', /\$other/, (q) => ({ x: q.parameter('other') })],
  ['ARITHMETIC_ERROR', /zero/, (q) => ({ x: q.binary('/', q.literal(1), q.literal(0)) })],
  ['TYPE_ERROR', /Expected a vertex/, (q) => void q.expand(q.literal(1))],
])('a %s points at the text: %s', async (code, message, build) => {
  await expect(built((q) => build(q.at(8)))).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
    line: 2,
    column: 5,
  });
});

it.each([
  [/no longer have/, (q) => ({ v: [q.scan(), q.aggregate([], [])][0] })],
  [/no longer have/, (q) => q.filter([q.exists(() => (q.leak = q.scan())), q.leak][1])],
  [
    /no longer have/,
    (q) => q.filter([((v) => q.exists(() => q.expand(v)))(q.scan()), q.aggregate([], [])][0]),
  ],
  [/Expected an expression/, (q) => q.filter(true)],
  [/no operator/, (q) => q.binary('==', q.literal(1), q.literal(1))],
  [/no option label/, (q) => q.expand(q.scan(), { label: 'R' })],
  [/no schema change/, (q) => q.buildSchemaChange([{ action: 'rename' }])],
  [/no other steps/, (q) => (q.scan(), q.buildSchemaChange([{ action: 'dropIndex', name: 'i' }]))],
  [/without waiting/, (q) => q.exists(async () => undefined)],
  [/without waiting/, (q) => q.subquery(async () => [])],
  [/createVertex takes/, (q) => q.createVertex('Person')],
  [/createEdge takes/, (q) => q.createEdge(q.scan(), q.scan())],
  [/addLabels takes/, (q) => q.addLabels(q.scan(), [undefined])],
  [/scan takes/, (q) => q.scan(null)],
  [/property takes/, (q) => q.property(q.scan())],
])("a language's own mistake is refused: %s", async (message, build) => {
  await expect(built(build)).rejects.toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringMatching(message),
  });
});

describe('a language', () => {
  const constant = (name, value, more = {}) => ({
    name,
    compile: (_, context) => {
      const q = new QueryBuilder(context);
      return q.build({ value: q.literal(value) });
    },
    ...more,
  });
  const valueOf = async (db, language, text = '') => (await db.query(text, {}, { language })).rows[0].value;

  it('has functions that hide the built-in ones, from it alone', async () => {
    const id = { kind: 'scalar', name: 'ID', parameters: ['any'], returns: 'any', apply: () => 1 };
    const { db, rows } = await built(
      (q) => {
        const v = q.scan('Q');
        q.filter(q.binary('=', q.call('id', [v]), q.literal(1)));
        return { name: nameOf(q, v) };
      },
      { functions: [id] },
    );
    expect(rows).toEqual([{ name: 'c' }, { name: 'd' }]);
    expect((await db.query('MATCH (v:Q) RETURN id(v) AS id')).rows).toEqual([{ id: 3 }, { id: 4 }]);
  });

  it('is found by any of its names, in the last plug-in that has it, loaded or not', async () => {
    const early = { name: 'early', languages: [constant('a', 1), constant('b', 1)] };
    const db = await sample([
      { name: 'early', prefixes: [], languages: ['a', 'b'], load: async () => early },
      { name: 'late', languages: [constant('c', 2, { aliases: ['b'] })] },
    ]);
    expect([await valueOf(db, 'a'), await valueOf(db, 'b'), await valueOf(db, 'c')]).toEqual([1, 2, 2]);
    expect(await valueOf(db, 'opencypher', 'RETURN 3 AS value')).toBe(3);
    expect(() => db.stream('', {}, { language: 'd' })).toThrow(/option language/);
    await expect(valueOf(db, 'd')).rejects.toThrow(
      /takes 'cypher', 'opencypher', 'gremlin', 'a', 'b' or 'c'/,
    );
  });

  it("calls a lazy plug-in's functions once it has had them loaded", async () => {
    const two = { kind: 'scalar', name: 'x.two', parameters: [], returns: 'any', apply: () => 2 };
    const compile = async (text, context) => {
      await context.loadPlugins({ functions: [text] });
      const q = new QueryBuilder(context);
      return q.build({ value: q.call(text, []) });
    };
    const db = await sample([
      { name: 'x', prefixes: ['x.'], load: async () => ({ name: 'x', functions: [two] }) },
      { name: 'call', languages: [{ name: 'call', compile }] },
    ]);
    expect(await valueOf(db, 'call', 'X.Two')).toBe(2);
  });

  it('is held to the limits, and to what it must give', async () => {
    const deep = () => deep() + 1;
    const languages = [
      { name: 'deep', compile: deep },
      { name: 'none', compile: () => ({}) },
      constant('a', 1),
    ];
    const lazy = { name: 'lazy', prefixes: [], languages: ['gone'], load: async () => ({ name: 'lazy' }) };
    await using db = await Graph.open(memory(), {
      plugins: [{ name: 'p', languages }, lazy],
      limits: { queryLength: 3 },
    });
    await expect(valueOf(db, 'a', 'four')).rejects.toMatchObject({ code: 'TOO_LARGE' });
    await expect(valueOf(db, 'deep')).rejects.toMatchObject({ code: 'TOO_DEEP' });
    await expect(valueOf(db, 'none')).rejects.toThrow(/none must give what QueryBuilder.build\(\) gives/);
    await expect(valueOf(db, 'gone')).rejects.toThrow(/lists the language gone, but does not bring it/);
    await expect(Graph.open(memory(), { plugins: [{ name: 'p', languages: [{}] }] })).rejects.toThrow(
      /A language is/,
    );
  });
});

it('the option without is unknown', async () => {
  await expect((await sample()).query('RETURN 1', {}, { without: [] })).rejects.toThrow(
    'There is no option without of a query. There are: language, integers, timeout, signal',
  );
});
