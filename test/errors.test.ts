import { open, QueryError, StorageError } from '@edgewise/node';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { contentsOf, edgewise, type Outcome, scratchFolder } from './command.js';

async function expectRefusal(work: Promise<unknown>, code: string, message: RegExp) {
  await expect(work).rejects.toBeInstanceOf(StorageError);
  await expect(work).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
}

function expectFailure({ status, stdout, stderr }: Outcome, code: string, message: RegExp) {
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toContain(`error [${code}]: `);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at |node:internal|\.js:\d/m);
}

async function countsAt(url: string) {
  await using db = await open(url, { readOnly: true });
  return [await db.vertexCount(), await db.edgeCount()];
}

describe.each(['sqlite', 'level'])('on %s', (scheme) => {
  async function graphOfOne() {
    const folder = scratchFolder();
    const url = `${scheme}:${join(folder, 'graph')}`;
    await using db = await open(url);
    return { folder, url, id: (await db.addVertex('Person')).id };
  }

  test('a missing vertex', async () => {
    const { folder, url, id } = await graphOfOne();
    {
      await using db = await open(url);
      await expectRefusal(db.addEdge(id, 4711, 'KNOWS'), 'VERTEX_NOT_FOUND', /4711/);
    }
    writeFileSync(join(folder, 'nodes.csv'), '~id,~label\na,Person\n');
    writeFileSync(join(folder, 'edges.csv'), '~from,~to,~label\na,a,KNOWS\na,nobody,KNOWS\n');
    const outcome = await edgewise(folder, 'import', url, 'nodes.csv', 'edges.csv');
    expectFailure(outcome, 'VERTEX_NOT_FOUND', /edges\.csv, line 3.*nobody/);
    expect(await countsAt(url)).toEqual([1, 0]);
  });

  test('a closed graph', async () => {
    const { url } = await graphOfOne();
    const db = await open(url);
    await db.close();
    await expectRefusal(db.addVertex('Person'), 'CLOSED', /closed/);
    await expectRefusal(db.query('CREATE ()'), 'CLOSED', /closed/);
    expect(await countsAt(url)).toEqual([1, 0]);
  });

  test('a write to a read-only graph', async () => {
    const { url } = await graphOfOne();
    {
      await using db = await open(url, { readOnly: true });
      await expectRefusal(db.addVertex('Person'), 'READ_ONLY', /read-only/);
      await expectRefusal(db.query('CREATE ()'), 'READ_ONLY', /read-only/);
    }
    expect(await countsAt(url)).toEqual([1, 0]);
  });

  test('a syntax error', async () => {
    const { folder, url } = await graphOfOne();
    const text = 'CREATE (:Person)\nRETURN 1 +';
    {
      await using db = await open(url);
      const work = db.query(text);
      await expect(work).rejects.toBeInstanceOf(QueryError);
      await expect(work).rejects.toMatchObject({ kind: 'SyntaxError', line: 2, column: 11 });
    }
    expectFailure(
      await edgewise(folder, 'query', url, text),
      'SYNTAX_ERROR',
      /line 2, column 11\)\nRETURN 1 \+\n +\^/,
    );
    expect(await countsAt(url)).toEqual([1, 0]);
  });

  test('something that is no graph', async () => {
    const folder = scratchFolder();
    const url = `${scheme}:${join(folder, 'letters')}`;
    if (scheme === 'level') mkdirSync(join(folder, 'letters'));
    writeFileSync(
      join(folder, 'letters', scheme === 'level' ? 'first.txt' : ''),
      'Dear reader, '.repeat(100),
    );
    const before = contentsOf(folder);
    await expectRefusal(open(url), 'INVALID_FORMAT', /letters/);
    expectFailure(await edgewise(folder, 'query', url, 'CREATE ()'), 'INVALID_FORMAT', /letters/);
    expect(contentsOf(folder)).toEqual(before);
  });

  test.each([
    ['info', [], 'GRAPH_NOT_FOUND', /missing/],
    ['query', ['MATCH (n) RETURN n'], 'GRAPH_NOT_FOUND', /missing/],
    ['query', ['CREATE ('], 'SYNTAX_ERROR', /column 9/],
    ['query', ['UNWIND [1, 0] AS n CREATE ({ratio: 1 / n})'], 'ARITHMETIC_ERROR', /zero/],
    ['import', ['absent.csv'], 'FILE_NOT_FOUND', /absent\.csv/],
  ])('%s %j leaves no graph where there was none', async (command, args, code, message) => {
    const folder = scratchFolder();
    const url = scheme === 'level' ? 'level:./deep/down/missing' : 'missing';
    expectFailure(await edgewise(folder, command, url, ...args), code, message);
    expect(contentsOf(folder)).toEqual({});
  });
});

test('a locked LevelDB folder', async () => {
  const folder = scratchFolder();
  const url = `level:${join(folder, 'busy')}`;
  await using db = await open(url);
  await expectRefusal(open(url), 'LOCKED', /busy/);
  expectFailure(await edgewise(folder, 'query', url, 'CREATE ()'), 'LOCKED', /busy/);
  expect(await db.vertexCount()).toBe(0);
});

test('an unknown URL scheme', async () => {
  const folder = scratchFolder();
  const message = /sqlight:.*memory: sqlite: level: postgres:/;
  await expectRefusal(open(`sqlight:${folder}/graph.db`), 'UNKNOWN_BACKEND', message);
  expectFailure(await edgewise(folder, 'query', 'sqlight:graph.db', 'CREATE ()'), 'UNKNOWN_BACKEND', message);
  expect(contentsOf(folder)).toEqual({});
});
