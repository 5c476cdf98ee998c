import { describe, expect, test } from 'vitest';
import { edgesOf, emptyGraph, imported, propertiesOf, tempFile, verticesOf } from '../../test/files.js';
import { importFiles, type ImportProgress } from '../index.js';

const people = (content = 'uid,name\n1,Ada\n2,Bo\n') => ({
  path: tempFile(content),
  label: 'Person',
  key: 'uid',
});
const firms = () => ({ path: tempFile('no,name\n1,Acme\n7,Bolt\n'), label: 'Firm', key: 'no' });
const links = (content = 'a,b\n1,2\n') => ({ path: tempFile(content), label: 'L', source: 'a', target: 'b' });

describe('headers', () => {
  test('Gremlin-style, with the edges given first', async () => {
    const db = await emptyGraph();
    const edges = tempFile('~id,~FROM,~to,~label,w:double\ne1,a,b,knows,1\ne2,b,b,,\n');
    const result = await importFiles(db, [edges, tempFile('~id,~label,age:int\na,X;Y;X,3\nb,,\n')]);
    expect(result).toEqual({ vertices: 2, edges: 2, errors: [], warnings: [] });
    expect(await verticesOf(db)).toMatchObject([{ labels: ['X', 'Y'] }, { labels: [] }]);
    expect(await propertiesOf(db)).toEqual([{ id: 'a', age: 3 }, { id: 'b' }]);
    expect(await edgesOf(db)).toEqual(['a-knows->b', 'b-RELATED->b']);
    await importFiles(db, [{ path: tempFile('~from,~to\nb,a\n'), label: 'later' }]);
    expect(await edgesOf(db)).toContain('b-later->a');
  });

  test('neo4j-admin, with groups, on one day and on the next', async () => {
    const db = await emptyGraph();
    const edges = tempFile(':START_ID(P),:END_ID(Film),:TYPE\n1,1,SAW\n');
    await importFiles(db, [
      tempFile('pid:ID(P),name,:LABEL\n1,Ada,Person;Critic\n2,Bo,Person\n'),
      tempFile(':ID(Film),name,:LABEL\n1,Up,Film\n'),
      edges,
    ]);
    await importFiles(db, [{ path: tempFile(':START_ID(Person),:END_ID(Film)\n2,1\n'), label: 'LIKED' }]);
    expect(await edgesOf(db, 'name')).toEqual(['Ada-SAW->Up', 'Bo-LIKED->Up']);
  });

  test('an id is not found in another group', async () => {
    const files = [':ID(A)\n1\n', ':ID(B)\n2\n', ':START_ID(A),:END_ID(B)\n2,2\n'].map((text) =>
      tempFile(text),
    );
    await expect(importFiles(await emptyGraph(), files)).rejects.toMatchObject({ line: 2, column: 1 });
  });

  test('a column named id stays beside the id of the file', async () => {
    expect((await imported('~id,id\na,b\n')).rows).toEqual([{ _id: 'a', id: 'b' }]);
  });

  test.each([
    ['a,a\n1,2\n', {}, /Two columns are named "a"/],
    ['a,b\n1,2\n', { key: 'c' }, /option key names the column "c".*"a", "b"/],
    ['~from,x\n1,2\n', {}, /no column is their target/],
    ['a\n1\n', { types: { a: 'number' } }, /unknown type "number"/],
    ['a\n1\n', { lable: 'X' }, /no option lable/],
  ])('refuses %j with %j', async (content, options, message) => {
    await expect(imported(content, options)).rejects.toThrow(message);
  });
});

describe('plain tables', () => {
  test('a key gets a constraint, which edges use on a later day', async () => {
    const db = await emptyGraph();
    await importFiles(db, [links(), people()]);
    await importFiles(db, [links('a,b\n2.0,1\n')]);
    expect(await edgesOf(db, 'name')).toEqual(['Ada-L->Bo', 'Bo-L->Ada']);
    await expect(db.addVertex('Person', { uid: 1 })).rejects.toMatchObject({ code: 'CONSTRAINT_VIOLATION' });
  });

  test('digits find keys that are text or beyond 2^53, but 007 is not 7', async () => {
    const db = await emptyGraph();
    await importFiles(db, [people('uid,name\n007,Bond\n7,Seven\n9007199254740993,Big\n')]);
    await importFiles(db, [links('a,b\n7,007\n9007199254740993,7\n')]);
    expect(await edgesOf(db, 'name')).toEqual(['Seven-L->Bond', 'Big-L->Seven']);
  });

  test('with no key anywhere, edges refer to id', async () => {
    const db = await emptyGraph();
    await importFiles(db, [tempFile('id\nx\ny\n'), tempFile('Source,Target\nx,y\n')]);
    expect(await edgesOf(db)).toEqual(['x-RELATED->y']);
  });

  test('an ambiguous end names the option that settles it', async () => {
    const db = await emptyGraph();
    const edges = links('a,b\n1,7\n');
    await expect(importFiles(db, [people(), firms(), edges])).rejects.toThrow(
      /ambiguous.*source: \{ column, label/,
    );
    await importFiles(db, [
      people(),
      firms(),
      { ...edges, source: { column: 0, label: 'Person', key: 'uid' } },
    ]);
    await expect(importFiles(db, [edges])).rejects.toMatchObject({ code: 'AMBIGUOUS_KEY' });
    expect(await edgesOf(db, 'name')).toEqual(['Ada-L->Bolt']);
  });

  test('a key and ends for all files go to the files that have such columns', async () => {
    const db = await emptyGraph();
    await importFiles(db, [links().path, people().path], { key: 'uid', source: 'a', target: 'b' });
    expect(await edgesOf(db, 'name')).toEqual(['Ada-RELATED->Bo']);
  });

  test('an edge list alone creates its vertices', async () => {
    const { db, vertices } = await imported('1 2\n2 x\n', {
      header: false,
      delimiter: ' ',
      source: 0,
      target: 1,
    });
    expect(vertices).toBe(3);
    await expect(importFiles(db, [links('a,b\nx,y\n')])).rejects.toMatchObject({ code: 'VERTEX_NOT_FOUND' });
    await importFiles(db, [links('a,b\nx,y\n')], { createVertices: true });
    expect(await edgesOf(db)).toEqual(['1-RELATED->2', '2-RELATED->x', 'x-L->y']);
  });

  test('columns are picked and renamed', async () => {
    expect((await imported('a,b,c\n1,2,3\n', { columns: ['c'], key: 0 })).rows).toEqual([{ a: 1, c: 3 }]);
    expect((await imported('a,a\n1,2\n', { columns: { x: 0, y: 1 } })).rows).toEqual([{ x: 1, y: 2 }]);
  });

  test('upsert merges by key and by ends', async () => {
    const db = await emptyGraph();
    await importFiles(db, [people(), links('a,b,w\n1,2,1\n')]);
    const again = [people('uid,name,age\n2,,40\n3,Cy,\n3,,9\n'), links('a,b,w\n1,2,5\n3,1,6\n3,1,7\n')];
    await expect(importFiles(db, again)).rejects.toMatchObject({ code: 'DUPLICATE_KEY', line: 2, column: 1 });
    await importFiles(db, again, { upsert: true });
    expect((await propertiesOf(db)).slice(1)).toEqual([
      { uid: 2, name: 'Bo', age: 40 },
      { uid: 3, name: 'Cy', age: 9 },
    ]);
    expect((await db.query('MATCH ()-[r]->() RETURN r.w AS w ORDER BY w')).rows).toEqual([
      { w: 5 },
      { w: 7 },
    ]);
  });
});

describe('bad rows', () => {
  const BAD = 'uid,age:int\n1,1\n2,2\n3,3\n1,4\n5,x\n,6\n7\n8,8,8\n"9"x,9\n10,10\n';

  test('the first one fails all of the import', async () => {
    const db = await emptyGraph();
    const source = people(BAD);
    await expect(importFiles(db, [firms(), source])).rejects.toMatchObject({
      file: source.path,
      line: 5,
      column: 1,
    });
    expect(await db.vertexCount()).toBe(0);
    await db.query('CREATE (:Firm {no: 1}), (:Firm {no: 1})');
  });

  test('with commitEvery, the error says how much stays', async () => {
    const db = await emptyGraph();
    await expect(importFiles(db, [people(BAD)], { commitEvery: 2 })).rejects.toMatchObject({
      committed: { vertices: 2, edges: 0 },
      message: expect.stringContaining('2 vertices and 0 edges were committed'),
    });
    expect(await db.vertexCount()).toBe(2);
  });

  test('each one that is skipped is listed', async () => {
    const db = await emptyGraph();
    const result = await importFiles(db, [people(BAD), links('a,b\n1,5\n,2\n1,10\n')], { onError: 'skip' });
    expect(result).toMatchObject({ vertices: 4, edges: 1 });
    expect(result.errors.map(({ code, line, column }) => `${code} ${line}:${column}`)).toEqual([
      'DUPLICATE_KEY 5:1',
      'INVALID_VALUE 6:2',
      'MISSING_KEY 7:1',
      'INVALID_ROW 8:2',
      'INVALID_ROW 9:3',
      'INVALID_QUOTE 10:1',
      'VERTEX_NOT_FOUND 2:2',
      'MISSING_KEY 3:1',
    ]);
    await expect(imported(BAD, { onError: 'skip', limits: { badRows: 2 } })).rejects.toThrow(
      /limits.badRows/,
    );
  });

  test('a row that breaks the schema is one, also in a dry run and in an upsert', async () => {
    const db = await emptyGraph();
    await db.query('CREATE CONSTRAINT FOR (n:Person) REQUIRE n.name IS UNIQUE');
    await db.query('CREATE CONSTRAINT FOR (n:Person) REQUIRE n.name IS NOT NULL');
    const sources = [people('uid,name\n1,Ada\n2,Ada\n3,Ada\n4,\n5,Bo\n'), links('a,b\n1,2\n1,5\n')];
    await expect(importFiles(db, sources, { dryRun: true })).rejects.toMatchObject({
      code: 'CONSTRAINT_VIOLATION',
      line: 3,
    });
    const { errors } = await importFiles(db, sources, { onError: 'skip' });
    expect(errors.map(({ line }) => line)).toEqual([3, 4, 5, 2]);
    const upsert = await importFiles(db, [people('uid,name\n1,Bo\n')], { onError: 'skip', upsert: true });
    expect(upsert).toMatchObject({ vertices: 0, errors: [{ line: 2 }] });
    expect(await edgesOf(db, 'name')).toEqual(['Ada-L->Bo']);
    expect(await db.vertexCount()).toBe(2);
  });
});

test('a dry run counts, and keeps nothing', async () => {
  const db = await emptyGraph();
  const result = await importFiles(db, [people(), links()], { dryRun: true, commitEvery: 1 });
  expect(result).toMatchObject({ vertices: 2, edges: 1 });
  expect(await db.vertexCount()).toBe(0);
});

test('in a transaction, a failed import leaves what came before', async () => {
  const db = await emptyGraph();
  await db.transaction(async (tx) => {
    await importFiles(tx, [people()]);
    await expect(importFiles(tx, [firms(), links('a,b\n7,8\n')])).rejects.toThrow(/target 8/);
  });
  expect(await db.vertexCount()).toBe(2);
});

test('progress runs to the end, and a signal stops it', async () => {
  const db = await emptyGraph();
  const sources = [people(`uid\n${Array.from({ length: 20_000 }, (_, i) => i).join('\n')}`), links()];
  const controller = new AbortController();
  const stopped = importFiles(db, sources, {
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  await expect(stopped).rejects.toMatchObject({ code: 'ABORTED' });
  const reports: ImportProgress[] = [];
  await importFiles(db, sources, { onProgress: (progress) => reports.push(progress) });
  expect(reports[0].vertices).toBeLessThan(20_000);
  expect(reports.at(-1)).toMatchObject({ bytesRead: reports[0].totalBytes, vertices: 20_000, edges: 1 });
});
