import { LocalDate } from '@edgewise/core';
import { UndirectedGraph } from 'graphology';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { edgesOf, emptyGraph, propertiesOf, tempFile, verticesOf } from '../../test/files.js';
import { fromGraphology, importFiles, type ImportOptions } from '../index.js';

async function load(content: string | Uint8Array, options?: ImportOptions) {
  const db = await emptyGraph();
  const result = await importFiles(db, tempFile(content, 'no-extension'), options);
  return { db, ...result, rows: await propertiesOf(db) };
}

const graphMl = (body: string, keys = '') => `<graphml>${keys}\n<graph>\n${body}</graph></graphml>`;
const node = (id: number, properties: string) => `{"type":"node","id":${id},"properties":${properties}}\n`;

describe('GraphML', () => {
  test("reads yEd's labels and groups, under any prefix", async () => {
    const drawn = (text: string) =>
      `<g:data key="d"><y:Shape><y:Fill>x</y:Fill><y:NodeLabel>${text}<y:Model/></y:NodeLabel></y:Shape></g:data>`;
    const { db, rows, warnings } = await load(`<g:graphml xmlns:g="g" xmlns:y="y">
      <g:key id="d" for="node" yfiles.type="nodegraphics"/>
      <g:graph><g:edge source="a" target="a::b"/>
        <g:node id="a">${drawn('Group')}<g:graph><g:node id="a::b">${drawn('R &amp; D')}</g:node></g:graph></g:node>
      </g:graph></g:graphml>`);
    expect(rows).toEqual([
      { id: 'a::b', label: 'R & D' },
      { id: 'a', label: 'Group' },
    ]);
    expect(await edgesOf(db)).toEqual(['a-RELATED->a::b']);
    expect(warnings).toEqual([expect.stringContaining('flattened')]);
  });

  test("reads APOC's labels and lists, and keys that are not declared", async () => {
    const { db } = await load(
      graphMl(
        `<node id="n0" labels=":A:B"><data key="labels">:A:B</data><data key="t">["x"]</data><data key="u"><![CDATA[<7>]]></data></node>
         <edge source="n0" target="n0" label="R"><data key="label">R</data></edge>`,
        '<key id="t" for="node" attr.name="t" attr.type="string" attr.list="string"/>',
      ),
    );
    expect(await verticesOf(db)).toEqual([
      { id: 1, labels: ['A', 'B'], properties: { id: 'n0', t: ['x'], u: '<7>' } },
    ]);
    expect(await db.getEdge(1)).toEqual({ id: 1, label: 'R', source: 1, target: 1, properties: {} });
  });

  test('follows the encoding that it declares', async () => {
    const text = `<?xml version="1.0" encoding="ISO-8859-2"?>${graphMl('<node id="\xb3"/>')}`;
    expect(await load(Buffer.from(text, 'latin1'))).toMatchObject({ rows: [{ id: 'ł' }], warnings: [] });
  });

  test('collects bad elements with their lines', async () => {
    const body =
      '<node id="a"/>\n<node id="b"><data key="n">x</data></node>\n<node id="a"/>\n<edge source="a" target="z"/>\n<hyperedge/>';
    const { errors, rows } = await load(graphMl(body, '<key id="n" attr.type="int"/>'), { onError: 'skip' });
    expect(rows).toEqual([{ id: 'a' }]);
    expect(errors.map(({ code, line }) => `${line} ${code}`)).toEqual([
      '4 INVALID_VALUE',
      '5 DUPLICATE_KEY',
      '6 VERTEX_NOT_FOUND',
      '7 INVALID_ROW',
    ]);
  });

  test('keeps the ids of two files apart, and merges by them when asked', async () => {
    const db = await emptyGraph();
    const text = graphMl('<node id="a"/><node id="b"/><edge source="a" target="b"/>');
    await importFiles(db, [tempFile(text, 'a.xml'), tempFile(text, 'b.xml')]);
    expect((await db.query('MATCH (a)-->(b) RETURN id(a), id(b)')).rows.map(Object.values)).toEqual([
      [1, 2],
      [3, 4],
    ]);
    const merged = await load(text);
    await importFiles(merged.db, tempFile(text, 'a.xml'), { upsert: true });
    expect([await merged.db.vertexCount(), await merged.db.edgeCount()]).toEqual([2, 1]);
  });
});

describe('JSON', () => {
  test('loses no digit, and keeps floats apart from integers', async () => {
    const { db } = await load(
      node(1, '{"a":9007199254740993,"b":1.0,"c":12345678901234567890,"__proto__":"\\u00e9"}'),
    );
    const { rows } = await db.query(
      'MATCH (n) RETURN n.a, n.b, n.c, n.__proto__',
      {},
      { integers: 'bigint' },
    );
    expect(Object.values(rows[0])).toEqual([9007199254740993n, 1, '12345678901234567890', 'é']);
  });

  test('reads values and counts lines across chunks', async () => {
    const long = 'é"'.repeat(200_000);
    const text =
      node(0, JSON.stringify({ long })) +
      Array.from({ length: 9000 }, (_, i) => node(i + 1, '{"n":1234567.5}')).join('');
    const { rows } = await load(text);
    expect(rows[0].long).toBe(long);
    expect(rows.filter(({ n }) => n === 1234567.5)).toHaveLength(9000);
    await expect(load(`${text}{"type" 1}`)).rejects.toMatchObject({ line: 9002, column: 9 });
  });

  test("reads GraphSON's other types", async () => {
    const property = (type: string, value: string) => `[{"value":{"@type":"${type}","@value":${value}}}]`;
    const { rows, warnings } = await load(
      `{"id":"v","label":"x","properties":{"a":${property('g:Date', '0')},"b":${property('gx:LocalDate', '"2020-02-29"')},
        "c":${property('g:Set', '["x"]')},"d":${property('g:Double', '"NaN"')},"e":${property('gx:InetAddress', '"host"')}}}`,
    );
    expect({ ...rows[0], a: String(rows[0].a) }).toEqual({
      id: 'v',
      a: '1970-01-01T00:00Z',
      b: LocalDate.parse('2020-02-29'),
      c: ['x'],
      d: NaN,
      e: 'host',
    });
    expect(warnings).toEqual([expect.stringContaining('gx:InetAddress')]);
  });

  test("reads GraphSON's integers in quotes, and typed nulls", async () => {
    const { rows } = await load(`{"id":{"@type":"g:Int64","@value":"9007199254740993"},"label":"x",
      "properties":{"a":[{"value":{"@type":"g:Double","@value":null}}]}}`);
    expect(rows).toEqual([{ id: 9007199254740993n }]);
  });

  test("takes graphology's graphs, live or as a file", async () => {
    const graph = new UndirectedGraph();
    graph.addNode('a', { label: 'Ada', labels: ['Person'] });
    graph.mergeEdge('a', 'b', { weight: 2 });
    const live = await emptyGraph();
    expect(await fromGraphology(live, graph)).toEqual({ vertices: 2, edges: 1 });
    for (const db of [live, (await load(JSON.stringify(graph))).db]) {
      expect(await db.getVertex(1)).toEqual({
        id: 1,
        labels: ['Person'],
        properties: { id: 'a', label: 'Ada' },
      });
      expect(await db.getEdge(1)).toEqual({
        id: 1,
        label: 'RELATED',
        source: 1,
        target: 2,
        properties: { weight: 2 },
      });
    }
  });
});

test('GraphML data that is repeated becomes a list', async () => {
  const { rows, warnings } = await load(
    graphMl(
      '<node id="a"><data key="k">1</data><data key="k">2</data></node>',
      '<key id="k" attr.type="int"/>',
    ),
  );
  expect(rows).toEqual([{ id: 'a', k: [1, 2] }]);
  expect(warnings).toEqual([expect.stringContaining('one list')]);
});

test.each([
  ['[{"id":1,"label":"a"},{"id":2,"label":"a","name":"b"}]', 'member "name"'],
  ['{"nodes":[{"key":1,"text":"a"}]}', 'member "text"'],
  ['{"nodes":[{"key":1}],"arcs":[[1,1]]}', 'list "arcs"'],
])('warns of what it passes over in %s', async (json, what) => {
  expect((await load(json)).warnings).toEqual([expect.stringContaining(what)]);
});

test('does not drop the links of a node-link document', async () => {
  const json = '{"nodes":[{"id":1,"label":"a"}],"links":[{"source":1,"target":1}]}';
  await expect(load(json)).rejects.toThrow('GraphSON edge');
});

const HUGE = 2 ** 24 + 10;
const ENTITIES = '<!DOCTYPE graphml [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>';

test.each<[string, () => string | Uint8Array, string, RegExp]>([
  ['deep JSON', () => node(1, '{}') + node(2, '{"a":'.repeat(100_000)), 'TOO_DEEP', /line 2.*limits\.depth/],
  ['a deep document', () => '{"@value":'.repeat(100_000), 'TOO_DEEP', /limits\.depth/],
  ['deep XML', () => graphMl(`<node id="a"/>${'<a>'.repeat(100_000)}`), 'TOO_DEEP', /limits\.depth/],
  ['a huge string', () => node(1, `{"a":"${'x'.repeat(HUGE)}"}`), 'TOO_LARGE', /limits\.fieldSize/],
  [
    'a huge text',
    () => graphMl(`<node id="a"><data key="k">${'x'.repeat(HUGE)}</data></node>`),
    'TOO_LARGE',
    /fieldSize/,
  ],
  [
    'an unclosed string',
    () => `${node(1, '{}')}{"type":"node`,
    'INVALID_FORMAT',
    /line 2.*quote is not closed/,
  ],
  ['an unclosed attribute', () => graphMl('<node id="a/>'), 'INVALID_FORMAT', /line 3.*not well-formed/],
  ['XML that is cut short', () => '<graphml><graph><node id="a"/>', 'INVALID_FORMAT', /unclosed tag/],
  [
    'entities',
    () => ENTITIES + graphMl('<node id="&b;"/>'),
    'INVALID_FORMAT',
    /entities, which are never expanded/,
  ],
  ['other XML', () => '<gexf/>', 'INVALID_FORMAT', /not GraphML: its root is <gexf>/],
  ['other JSON', () => '[{"id":1,"label":"a","price":2}]', 'INVALID_FORMAT', /holds no graph/],
  [
    'a gzip bomb',
    () => gzipSync(node(1, '{}') + ' '.repeat(2 * HUGE), { level: 4 }),
    'TOO_LARGE',
    /limits\.gzipRatio/,
  ],
])('refuses %s, and writes nothing', async (_, content, code, message) => {
  const db = await emptyGraph();
  const importing = importFiles(db, tempFile(content(), 'graph'), { commitEvery: 1 });
  await expect(importing).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  expect(await db.vertexCount()).toBe(0);
});
