import { Point } from '@edgewise/core';
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hasTestData, testData } from '../../../../test/test-data.js';
import { edgesOf, emptyGraph, propertiesOf } from '../../test/files.js';
import { importFiles } from '../index.js';

async function load(path: string) {
  const db = await emptyGraph();
  const result = await importFiles(db, [testData(path)]);
  expect([result.vertices, result.edges]).toEqual([await db.vertexCount(), await db.edgeCount()]);
  const ask = async (text: string) => (await db.query(text)).rows.map((row) => Object.values(row));
  return { db, ask, warnings: result.warnings, counts: [result.vertices, result.edges] };
}

/** The files of TinkerPop's graphs whose paths match. */
function tinkerPop(pattern: RegExp) {
  const paths = hasTestData ? readdirSync(testData('tinkerpop-graphs'), { recursive: true }) : [];
  return paths.map((path) => `tinkerpop-graphs/${path}`).filter((path) => pattern.test(path));
}

describe.skipIf(!hasTestData)('public graphs', () => {
  test.each(tinkerPop(/modern|classic(?!-legacy)/))('%s', async (path) => {
    const { db, ask, counts } = await load(path);
    expect(counts).toEqual([6, 6]);
    expect(await db.vertexCount('person')).toBe(path.includes('modern') ? 4 : 0);
    const made =
      "MATCH (a {name: 'marko'})-[e]->(b) RETURN a.age, type(e), toString(e.weight), b.name ORDER BY e.weight";
    expect(await ask(made)).toEqual([
      [29, 'created', '0.4', 'lop'],
      [29, 'knows', '0.5', 'vadas'],
      [29, 'knows', '1.0', 'josh'],
    ]);
  });

  test.each(tinkerPop(/crew|single-document\//))('%s', async (path) => {
    const { ask, counts, warnings } = await load(path);
    expect(counts).toEqual([6, 14]);
    expect(
      await ask(
        "MATCH (a:person {name: 'marko'})-[e:develops]->({name: 'gremlin'}) RETURN a.id, a.location, e.since",
      ),
    ).toEqual([[1, ['san diego', 'santa cruz', 'brussels', 'santa fe'], 2009]]);
    expect(warnings).toEqual([
      expect.stringMatching(/location.*dropped/),
      expect.stringMatching(/location.*list/),
    ]);
  });

  test.each(tinkerPop(/grateful/))('%s', async (path) => {
    const { db, ask, counts } = await load(path);
    expect(counts).toEqual([808, 8049]);
    expect([await db.vertexCount('song'), await db.edgeCount('followedBy')]).toEqual([584, 7047]);
    expect(
      await ask("MATCH (s:song {name: 'DARK STAR'})-[:sungBy]->(a) RETURN s.performances, a.name"),
    ).toEqual([[219, 'Garcia']]);
  });

  test('the sink graph has its loops once', async () => {
    const { db } = await load('tinkerpop-graphs/graphson/tinkerpop-sink-v3.json');
    expect(await edgesOf(db, 'name')).toEqual(['a-link->b', 'a-link->a', 'loop-self->loop']);
  });

  test('air-routes-small.graphml', async () => {
    const { ask, counts } = await load('air-routes/air-routes-small.graphml');
    expect(counts).toEqual([47, 1390]);
    expect(
      await ask("MATCH (a:airport {code: 'ATL'})-[r:route]->({code: 'AUS'}) RETURN a.runways, r.dist"),
    ).toEqual([[5, 809]]);
  });

  test.each([
    ['basic', 11, 12],
    ['attributes', 6, 7],
    ['multigraph', 6, 9],
    ['mixed_multigraph', 6, 8],
    ['miserables', 77, 254],
  ])('%s.graphml', async (name, ...counts) => {
    expect((await load(`formats/graphml/${name}.graphml`)).counts).toEqual(counts);
  });

  test('GraphML has defaults, and a node called label is a property', async () => {
    const { db, ask } = await load('formats/graphml/attributes.graphml');
    expect((await propertiesOf(db)).slice(0, 2)).toEqual([
      { id: 'n0', color: 'green' },
      { id: 'n1', color: 'yellow' },
    ]);
    expect(await ask("MATCH (a)-[e {id: 'e6'}]->(b) RETURN a.id, type(e), e.weight, b.id")).toEqual([
      ['n5', 'RELATED', 1.1, 'n4'],
    ]);
    const novel = await load('formats/graphml/miserables.graphml');
    expect(
      await novel.ask("MATCH (n {label: 'Valjean'}) RETURN labels(n), n.`Modularity Class`, n.x"),
    ).toEqual([[[], 1, -87.93029]]);
  });

  test.each(['all', 'all_array', 'all_fields', 'all_id_as_keys'])("APOC's %s.json", async (name) => {
    const { ask, counts } = await load(`formats/apoc-json/${name}.json`);
    expect(counts).toEqual([3, 1]);
    expect(
      await ask('MATCH (a:User)-[e:KNOWS]->(b) RETURN a.kids, a.place, a.male, e.since, b.name'),
    ).toEqual([[['Sam', 'Anna', 'Grace'], new Point('wgs-84', 33.46789, 13.1), true, 1993, 'Jim']]);
  });

  test.each([
    [
      'apoc-json/all_withoutNodeProps_withoutRelProps.json',
      3,
      1,
      'MATCH (:User)-[e]->() RETURN type(e)',
      'KNOWS',
    ],
    [
      'apoc-json/importPointValues.json',
      4,
      0,
      'MATCH (n {orderID: 1}) RETURN n.coordinates.latitude',
      38.8232,
    ],
    [
      'apoc-json/multiLabels.json',
      16,
      4,
      "MATCH (n:Stream:User {id: '129004176'}) RETURN [n._id, n.followers]",
      ['0', 33366],
    ],
    [
      'apoc-json/nodes_without_labels.json',
      1,
      0,
      'MATCH (n) RETURN [labels(n), n.bbox[0]]',
      [[], 4.816666603088379],
    ],
    [
      'arcadedb/neo4j-export-mini.jsonl',
      3,
      1,
      'MATCH ()-[e]->() RETURN keys(e)',
      ['id', 'since', 'bffSince'],
    ],
    [
      'arcadedb/arcadedb-export.jsonl.tgz',
      500,
      10_000,
      "MATCH (a)-[e:Friend {_id: '#2:9999'}]->(b:Person) RETURN [a._id, e.id, b.id]",
      ['#6:167', 20, 0],
    ],
  ])('%s', async (path, vertices, edges, query, value) => {
    const { ask, counts } = await load(`formats/${path}`);
    expect(counts).toEqual([vertices, edges]);
    expect(await ask(query)).toEqual([[value]]);
  });

  test.each([
    ['tinkerpop-graphs/graphson/tinkerpop-classic-legacy.json', /TinkerPop 2's legacy GraphSON/],
    ['formats/apoc-json/mapPointDatetime.json', /APOC's export of a query result/],
  ])('%s is refused by name', async (path, message) => {
    await expect(load(path)).rejects.toThrow(message);
  });
});
