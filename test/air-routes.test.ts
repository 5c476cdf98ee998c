import { importFiles } from '@edgewise/io';
import { open } from '@edgewise/node';
import { describe, expect, test } from 'vitest';
import { edgewise, runProgram, scratchFolder } from './command.js';
import { places, STORED } from './graphs.js';
import { hasTestData, testData } from './test-data.js';

const { freshUrl } = places();

const FILES = ['nodes', 'edges'].map((name) => testData('air-routes', `air-routes-latest-${name}.csv`));

const QUERY = `
  MATCH (v) WITH count(v) AS vertices
  MATCH ()-[e]->() WITH vertices, count(e) AS edges
  MATCH (a:airport) WITH vertices, edges, count(a) AS airports
  MATCH (:airport {code: 'FRA'})-[r:route]-() WITH vertices, edges, airports, count(r) AS atFrankfurt
  MATCH ()-[r:route]->()
  RETURN vertices, edges, airports, atFrankfurt, count(r) AS routes, max(r.dist) AS longest, avg(r.dist) AS mean`;

/** As the author of the data gives them. */
const FIGURES = [
  {
    vertices: 3749,
    edges: 57645,
    airports: 3504,
    atFrankfurt: 620,
    routes: 50637,
    longest: 9526,
    mean: expect.closeTo(1212.918, 3),
  },
];

const READER = `
  import { open } from 'edgewise';
  const db = await open(process.argv[1], { create: false });
  console.log(JSON.stringify((await db.query(process.argv[2])).rows));
  await db.close();`;

async function importAndAsk(url: string) {
  await using db = await open(url);
  expect(await importFiles(db, FILES)).toMatchObject({ vertices: 3749, edges: 57645, errors: [] });
  return (await db.query(QUERY)).rows;
}

describe.skipIf(!hasTestData)('air-routes', () => {
  test('in memory', async () => {
    expect(await importAndAsk('memory:')).toEqual(FIGURES);
  });

  test.each(STORED)('on %s, and again from a new process', async (kind) => {
    const url = await freshUrl(kind);
    expect(await importAndAsk(url)).toEqual(FIGURES);
    const { stdout, stderr } = await runProgram(READER, url, QUERY);
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual(FIGURES);
  });

  test.each(['level:./air', 'sqlite:./air.db'])('through the command, at %s', async (url) => {
    const folder = scratchFolder();
    expect(await edgewise(folder, 'import', url, ...FILES)).toEqual({
      status: 0,
      stdout: 'Imported 3,749 vertices and 57,645 edges\n',
      stderr: '',
    });
    expect(JSON.parse((await edgewise(folder, 'query', url, QUERY, '--format', 'json')).stdout)).toEqual(
      FIGURES,
    );
    expect((await edgewise(folder, 'info', url)).stdout).toMatch(/Edges +57,645\n[^]* 50,637 {2}route\n/);
  });
});
