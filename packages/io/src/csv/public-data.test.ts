import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasTestData, testData } from '../../../../test/test-data.js';
import { emptyGraph, imported } from '../../test/files.js';
import { importFiles } from '../index.js';

const filesIn = (...parts: string[]) =>
  readdirSync(testData(...parts))
    .filter((name) => name.endsWith('.csv'))
    .map((name) => join(testData(...parts), name));

describe.skipIf(!hasTestData)('public data', { timeout: 60_000 }, () => {
  test("air-routes has its author's figures", async () => {
    const db = await emptyGraph();
    const result = await importFiles(db, filesIn('air-routes'));
    expect(result).toEqual({ vertices: 3749, edges: 57_645, errors: [], warnings: [] });
    expect(await db.vertexCount('airport')).toBe(3504);
    const { rows } = await db.query(
      'MATCH ()-[r:route]->() RETURN count(r) AS n, max(r.dist) AS max, avg(r.dist) AS mean',
    );
    expect(rows).toEqual([{ n: 50_637, max: 9526, mean: expect.closeTo(1212.918, 3) }]);
    expect((await db.query("MATCH ({code: 'FRA'})-[:route]-() RETURN count(*) AS n")).rows).toEqual([
      { n: 620 },
    ]);
  });

  test('ldbc-snb, whose headers name the labels at the ends', async () => {
    const db = await emptyGraph();
    const sources = [...filesIn('ldbc-snb', 'static'), ...filesIn('ldbc-snb', 'dynamic')].map((path) => {
      const [first, second] = basename(path, '_0_0.csv').split('_');
      return second ? { path, label: second } : { path, label: first, key: 'id' };
    });
    expect(await importFiles(db, sources)).toMatchObject({ vertices: 34_735, edges: 70_842 });
    const { rows } = await db.query(
      'MATCH (p:person {id: 8796093022220})-[s:studyAt]->(o:organisation) RETURN p.language AS speaks, s.classYear AS year, o.id AS at',
    );
    expect(rows).toEqual([{ speaks: 'es;en', year: 2008, at: 2435 }]);
  });

  test('csv-spectrum', async () => {
    const files = filesIn('formats', 'csv-spectrum', 'csvs');
    expect(files).toHaveLength(11);
    for (const file of files) {
      const right = JSON.parse(readFileSync(file.replace(/csvs(.\w+)\.csv$/, 'json$1.json'), 'utf8'));
      const types = Object.fromEntries(Object.keys(right[0]).map((name) => [name, 'string']));
      expect((await imported(readFileSync(file), { types, emptyStrings: true })).rows, file).toEqual(right);
    }
  });
});
