import { cypher } from '@edgewise/core';
import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { edgesOf, emptyGraph, propertiesOf, tempFile, tempFolder, verticesOf } from '../../test/files.js';
import { exactly, WITH_SCHEMA } from '../../test/graphs.js';
import { copyGraph, exportGraph, exportQuery, importFiles } from '../index.js';

async function graphOf(script: string) {
  const db = await emptyGraph();
  await db.execute(script);
  return db;
}

const CHAIN = 'UNWIND range(1, 2500) AS i CREATE (:A {i: i})-[:R]->(:B {i: i})';

describe('exportGraph', () => {
  test('replaces a file only when asked, and keeps its permissions', async () => {
    const db = await graphOf('CREATE ()');
    const path = tempFile('old', 'graph.jsonl');
    chmodSync(path, 0o600);
    await expect(exportGraph(db, path)).rejects.toMatchObject({ code: 'FILE_EXISTS' });
    expect(readFileSync(path, 'utf8')).toBe('old');
    await exportGraph(db, path, { overwrite: true });
    expect(readFileSync(path, 'utf8')).toContain('{"vertex":1,"labels":[],"properties":{}}\n');
    expect(statSync(path).mode & 0o777).toBe(0o600);
  });

  test.each(['graph.jsonl', 'graph.jsonl.gz'])(
    'leaves the old %s, and nothing else, if it is stopped',
    async (name) => {
      const db = await graphOf(CHAIN);
      const path = tempFile('old', name);
      const stop = new AbortController();
      const options = { overwrite: true, signal: stop.signal, onProgress: () => stop.abort() };
      await expect(exportGraph(db, path, options)).rejects.toMatchObject({ code: 'ABORTED' });
      expect(readFileSync(path, 'utf8')).toBe('old');
      expect(readdirSync(join(path, '..'))).toEqual([name]);
    },
  );

  test('does not see what is written meanwhile', async () => {
    const db = await graphOf(CHAIN);
    let deleting: Promise<unknown> | undefined;
    const onProgress = () => (deleting ??= db.query('MATCH (n) DETACH DELETE n'));
    const { files } = await exportGraph(db, join(tempFolder(), 'graph.csv'), { onProgress });
    await deleting;
    expect(await importFiles(db, files)).toMatchObject({ vertices: 5000, edges: 2500 });
  });

  test.each(['g.jsonl', 'g.graphml', 'g.json', 'g.graphology.json', 'g.csv.gz'])(
    'filters %s by label',
    async (name) => {
      const [db, back] = [await graphOf(WITH_SCHEMA), await emptyGraph()];
      const result = await exportGraph(db, join(tempFolder(), name), { vertexLabel: ['Person', 'Persn'] });
      expect(result).toMatchObject({ vertices: 2, edges: 1 });
      expect(result.warnings[0]).toMatch(/No vertex has the label .Persn./);
      expect(result.warnings.some((warning) => warning.includes('no indexes'))).toBe(name !== 'g.jsonl');
      await importFiles(back, result.files);
      expect(await edgesOf(back, 'name')).toEqual(['Ada-KNOWS->Bo']);
      expect(await exportGraph(db, join(tempFolder(), name), { edgeLabel: 'IN' })).toMatchObject({
        vertices: 3,
        edges: 1,
      });
    },
  );

  test('writes CSV with the headers of neo4j-admin, in which no text is a formula', async () => {
    const db = await graphOf("CREATE (:A:B {text: '=1+1', n: -1, tags: ['x', 'y']})-[:R {w: 2.0}]->()");
    const folder = tempFolder();
    const { files } = await exportGraph(db, folder, { format: 'csv' });
    expect(files).toEqual([join(folder, 'vertices.csv'), join(folder, 'edges.csv')]);
    expect(files.map((file) => readFileSync(file, 'utf8'))).toEqual([
      `:ID{edgewise:1},:LABEL,text:string,n:long,tags:string[]\n1,"A;B",'=1+1,-1,"x;y"\n2,,,,\n`,
      ':START_ID{edgewise:1},:END_ID,:TYPE,w:double\n1,2,R,2.0\n',
    ]);
  });

  test('writes CSV that is read after a spreadsheet has saved it again', async () => {
    const saved = (weight: string) =>
      tempFile(`:ID{edgewise:1}; :LABEL; name:string; w:double\r\n1; A; Ada;${weight}\r\n`);
    const db = await emptyGraph();
    await importFiles(db, saved('1,5'));
    expect(await propertiesOf(db)).toEqual([{ name: 'Ada', w: 1.5 }]);
    await expect(importFiles(db, saved('1,500'))).rejects.toThrow(/line 2.*not a valid double/);
  });

  test('writes a script whose edges find their ends in an index', async () => {
    const path = join(tempFolder(), 'graph.cypher');
    await exportGraph(await graphOf(CHAIN), path);
    const statements = readFileSync(path, 'utf8').split(';\n');
    const firstEdges = statements.findIndex((statement) => statement.includes('MATCH (a'));
    const back = await graphOf(statements.slice(0, firstEdges).join(';'));
    expect(String((await back.query(`EXPLAIN ${statements[firstEdges]}`)).plan)).not.toMatch(/Scan/);
  });

  test('names what is wrong with a path', async () => {
    const db = await emptyGraph();
    await expect(exportGraph(db, join(tempFolder(), 'graph.bin'))).rejects.toThrow(
      /tells no format.*\.jsonl/,
    );
    await expect(exportGraph(db, join(tempFolder(), 'no', 'g.jsonl'))).rejects.toThrow(/there is no folder/);
  });
});

describe('exportQuery', () => {
  test('writes rows in which text stays text', async () => {
    const path = join(tempFolder(), 'rows.csv.gz');
    const query = cypher`UNWIND ${['=1+1', '@a', -1, 1.5, 'a,"b"', null]} AS v RETURN v AS \`+v\`, 2.0 AS f`;
    expect(await exportQuery(await emptyGraph(), query, path)).toEqual({ rows: 6 });
    expect(gunzipSync(readFileSync(path)).toString()).toBe(
      `'+v,f\n'=1+1,2.0\n'@a,2.0\n-1,2.0\n1.5,2.0\n"a,""b""",2.0\n,2.0\n`,
    );
  });

  test('writes the header of an empty result, and no file for a query that fails', async () => {
    const [db, folder] = [await emptyGraph(), tempFolder()];
    await exportQuery(db, 'MATCH (n {a: $a}) RETURN n.b AS b, 1', join(folder, 'a.csv'), {
      params: { a: 1 },
    });
    await expect(exportQuery(db, 'RETURN x', join(folder, 'b.csv'))).rejects.toMatchObject({ column: 8 });
    expect(readdirSync(folder)).toEqual(['a.csv']);
    expect(readFileSync(join(folder, 'a.csv'), 'utf8')).toBe('b,1\n');
  });
});

describe('a restore', () => {
  async function backupOf(script: string, name = 'backup.jsonl') {
    const db = await graphOf(script);
    return { db, path: (await exportGraph(db, join(tempFolder(), name))).files[0] };
  }

  test('gives new ids in a graph that is not empty', async () => {
    const { path } = await backupOf("CREATE ({name: 'a'})-[:R]->({name: 'b'})");
    const db = await graphOf("CREATE ({name: 'x'})-[:S]->({name: 'y'})");
    expect((await importFiles(db, [path])).warnings).toEqual([expect.stringContaining('new ids')]);
    expect((await verticesOf(db)).map(({ id }) => id)).toEqual([1, 2, 3, 4]);
    expect(await edgesOf(db, 'name')).toEqual(['x-S->y', 'a-R->b']);
  });

  test('with clear replaces the data and the schema, unless it fails', async () => {
    const { db: original, path } = await backupOf(WITH_SCHEMA);
    const db = await graphOf('CREATE (:Old)-[:R]->(); CREATE INDEX FOR (n:Old) ON (n.x)');
    const before = await exactly(db);
    const broken = tempFile(readFileSync(path, 'utf8').replace('"source":1', '"source":77'), 'broken.jsonl');
    await expect(importFiles(db, [broken], { clear: true })).rejects.toThrow(
      /damaged.*no vertex with the id 77/,
    );
    expect(await exactly(db)).toEqual(before);
    await importFiles(db, [path], { clear: true });
    expect(await exactly(db)).toEqual(await exactly(original));
  });

  test.each(['backup.jsonl', 'backup.jsonl.gz'])('refuses %s wherever it is cut', async (name) => {
    const { path } = await backupOf('CREATE (:A {n: 1})-[:R]->(:B)', name);
    const whole = readFileSync(path);
    const db = await emptyGraph();
    const lineEnds = [...whole.keys()].filter((i) => whole[i - 1] === 0x0a);
    for (const length of [...lineEnds, 0, 30, whole.length >> 1, whole.length - 2]) {
      writeFileSync(path, whole.subarray(0, length));
      const restoring = importFiles(db, [path], { commitEvery: 1, onError: 'skip' });
      await expect(restoring).rejects.toThrow(/cut short|empty/);
    }
    expect(await db.vertexCount()).toBe(0);
  });

  test.each([
    ['a lost line', /\{"edge".*\n/, '', /should have 3 vertices and edges, but has 2/],
    ['a spoilt line', '"labels":["B"]', '"labels":[B]', /line 3: The backup is damaged/],
    ['a newer version', '"version":1', '"version":2', /Upgrade Edgewise/],
    ['deep JSON', '"n":1', `"n":${'['.repeat(100_000)}${']'.repeat(100_000)}`, /line 2.*limits\.depth/],
  ])('refuses %s', async (_, old, replacement, message) => {
    const { path } = await backupOf('CREATE (:A {n: 1})-[:R]->(:B)');
    const db = await emptyGraph();
    await expect(
      importFiles(db, tempFile(readFileSync(path, 'utf8').replace(old, replacement), 'b')),
    ).rejects.toThrow(message);
    expect(await db.vertexCount()).toBe(0);
  });
});

describe('copyGraph', () => {
  test('is all or nothing', async () => {
    const to = await graphOf("CREATE (:Person {name: 'Ada'})");
    await expect(copyGraph(await graphOf(WITH_SCHEMA), to)).rejects.toMatchObject({
      code: 'CONSTRAINT_VIOLATION',
    });
    expect(await propertiesOf(to)).toEqual([{ name: 'Ada' }]);
  });

  test('refuses a graph as its own target', async () => {
    const db = await graphOf('CREATE ()');
    await expect(copyGraph(db, db, { clear: true })).rejects.toThrow(/into itself/);
  });
});
