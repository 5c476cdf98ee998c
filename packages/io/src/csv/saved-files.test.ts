import { Point } from '@edgewise/core';
import fc from 'fast-check';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { edgesOf, emptyGraph, imported, tempFile, tempFolder } from '../../test/files.js';
import { importFiles } from '../index.js';

const CLEAN = 'uid,name,height,note\n1,Zoë,1.72,"a, b"\n2,Bob,1.655,€5\n';
const ROWS = [
  { uid: 1, name: 'Zoë', height: 1.72, note: 'a, b' },
  { uid: 2, name: 'Bob', height: 1.655, note: '€5' },
];
const separated = (mark: string) => CLEAN.replace(/,(?! )/g, mark);

describe.each([{}, { label: 'Person', key: 'uid' }])('with the options %j', (options) => {
  test.each(
    Object.entries({
      clean: CLEAN,
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
      'UTF-16, big-endian': Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16(),
      'UTF-16 with no mark': Buffer.from(CLEAN, 'utf16le'),
      'Windows-1252': Buffer.from(CLEAN.replace('€', '\x80'), 'latin1'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      'no last line end': CLEAN.trimEnd(),
      semicolons: separated(';'),
      tabs: separated('\t'),
      bars: separated('|'),
      'decimal commas': separated(';').replaceAll('.', ','),
      'a sep= line': `sep=^\n${separated('^')}`,
      'a title': `Our "people\n\n${CLEAN}`,
      'a title as a spreadsheet pads it': `People,,,\n${CLEAN}`,
      'a title with commas': `People, as of May\n${separated(';')}`,
      'details of the export': `Exported:,2025-01-01\nBy:,someone\n${CLEAN}`,
      'blank rows': `\n${CLEAN.replaceAll('\n', '\n  \n,,,\n')}`,
      'spaces after delimiters': separated(', '),
      'a delimiter at each line end': CLEAN.replaceAll('\n', ',\n'),
      gzip: gzipSync(CLEAN),
      'UTF-16 in gzip': gzipSync(Buffer.from(`\ufeff${CLEAN}`, 'utf16le')),
    }),
  )('reads %s', async (_, content) => {
    expect((await imported(content, options)).rows).toEqual(ROWS);
  });
});

test('a column that an option names has its spelling', async () => {
  const { rows } = await imported(' UID ,AGE\n1,2\n', { key: 'uid', types: { age: 'string' } });
  expect(rows).toEqual([{ uid: 1, age: '2' }]);
});

test('a header in capitals gives the same graph, where that shows', async () => {
  const shouting = CLEAN.replace(/.*/, (header) => header.toUpperCase());
  expect((await imported(shouting, { key: 'uid' })).rows).toEqual(ROWS);
  expect((await imported(shouting, { key: 'UID' })).rows[0]).toHaveProperty('NAME');
  expect((await imported('~Id,Age:Int,firstName\n1,2,x\n')).rows).toEqual([
    { id: 1, age: 2, firstName: 'x' },
  ]);
});

test('a header is not taken for a title because the rows are too long', async () => {
  await expect(imported('a,b\nx,y,z\nu,v,w\n')).rejects.toMatchObject({ code: 'INVALID_ROW', line: 2 });
});

test('the header of one column is no title, and one of numbers gets a warning', async () => {
  await expect(imported('name\nSmith, Al\nDoe, Jo\n')).rejects.toMatchObject({
    code: 'INVALID_ROW',
    line: 2,
  });
  expect((await imported('1,2\n3,4\n')).warnings).toEqual([expect.stringContaining('header: false')]);
});

test('lists in cells do not outvote the delimiter of the header', async () => {
  expect((await imported('id,tags\n1,a;b;c\n2,d;e;f\n')).rows[0]).toEqual({ id: 1, tags: 'a;b;c' });
});

test('what is passed over or guessed is told', async () => {
  const { warnings } = await imported(Buffer.from('Title\na,b\n é,2\n', 'latin1'));
  expect(warnings.join('\n')).toMatch(/Windows-1252[^]*line 2.*skipLines[^]*line 3.*trim/);
});

test('spaces stay in quotes, at the end, and with trim: false', async () => {
  expect((await imported('a,b\n" x ",y \n')).rows).toEqual([{ a: ' x ', b: 'y ' }]);
  expect((await imported('a\n x \n', { trim: false })).rows).toEqual([{ a: ' x ' }]);
});

test('options settle what cannot be seen', async () => {
  const options = {
    encoding: 'windows-1251',
    skipLines: 1,
    header: ['a', 'b'],
    delimiter: ' ',
    quote: false,
  } as const;
  expect((await imported(Buffer.from('x y\n\xdf "1\n', 'latin1'), options)).rows).toEqual([
    { a: 'Я', b: '"1' },
  ]);
});

test('any cells survive, wherever the chunks of a large file end', async () => {
  const unit = fc.constantFrom('"', ',', '\r', '\n', '\r\n', ' ', 'é', '𝄞', '\0', 'x');
  const texts = fc.sample(fc.string({ unit, maxLength: 60 }), { seed: 8, numRuns: 400 });
  const rows = Array.from({ length: 16_000 }, (_, n) => ({ n, text: `<${texts[n % 400]}` }));
  const body = rows.map(({ n, text }) => `${n},"${text.replaceAll('"', '""')}"\r\n`).join('');
  const content = `n,text\r\n${body}bad`;
  const result = await imported(content, { onError: 'skip' });
  expect(JSON.stringify(result.rows)).toBe(JSON.stringify(rows));
  expect(result.errors.map(({ line }) => line)).toEqual([content.split(/\r\n|\r|\n/).length]);
});

test('a name with a long run of spaces is read', async () => {
  const name = `a:b${' '.repeat(50_000)}c`;
  expect((await imported(`${name},d\n1,2\n`)).rows).toEqual([{ [name]: 1, d: 2 }]);
});

test('a field may be longer than a chunk', async () => {
  const text = 'é\n'.repeat(400_000);
  expect((await imported(`a,b\n"${text}",1\n`)).rows[0].a === text).toBe(true);
});

test.each([
  ['an unclosed quote', 'a,b\n1,2\n3,"x\n4,5\n', {}, { code: 'UNCLOSED_QUOTE', line: 3, column: 2 }],
  [
    'a quote that runs on',
    `a,b\n1,"${'x\n'.repeat(99)}`,
    { fieldSize: 50 },
    { code: 'TOO_LARGE', line: 2, column: 2 },
  ],
  ['a huge field', `a\n${'x'.repeat(2 ** 24 + 1)}`, {}, { code: 'TOO_LARGE', line: 2, column: 1 }],
  [
    'a huge row',
    `a,b\n${'x'.repeat(40)},${'y'.repeat(40)}\n`,
    { rowSize: 60 },
    { code: 'TOO_LARGE', line: 2 },
  ],
  ['too many cells', `a${',b'.repeat(20_000)}\n`, {}, { code: 'TOO_LARGE', line: 1 }],
  ['a gzip bomb', gzipSync(`a\n${`${'1'.repeat(999)}\n`.repeat(20_000)}`), {}, { code: 'TOO_LARGE' }],
  ['gzip that is cut short', gzipSync(CLEAN).subarray(0, 30), {}, { code: 'INVALID_FORMAT' }],
  [
    'mixed encodings',
    Buffer.from('a\n\xc3\xa9\nx\xe9y\n', 'latin1'),
    {},
    { code: 'INVALID_ENCODING', line: 3 },
  ],
  ['a workbook', 'PK\x03\x04rest', {}, { code: 'INVALID_FORMAT' }],
  ['an empty file', '', {}, { code: 'EMPTY_FILE' }],
])('refuses %s, and writes nothing', async (_, content, limits, error) => {
  const db = await emptyGraph();
  const file = tempFile(content);
  await expect(importFiles(db, [tempFile(CLEAN), file], { limits, onError: 'skip' })).rejects.toMatchObject({
    name: 'ImportError',
    file,
    ...error,
  });
  expect(await db.vertexCount()).toBe(0);
});

test('names what is no file', async () => {
  const db = await emptyGraph();
  await expect(importFiles(db, 'missing.csv')).rejects.toThrow('missing.csv: There is no such file');
  await expect(importFiles(db, tempFolder())).rejects.toThrow('This is a folder');
});

test('refuses a large gzip bomb before it reads a row', async () => {
  const bomb = Buffer.concat(new Array(500).fill(gzipSync('a,1\n'.repeat(2 ** 18))));
  const db = await emptyGraph();
  await expect(importFiles(db, tempFile(bomb), { commitEvery: 1000 })).rejects.toMatchObject({
    code: 'TOO_LARGE',
  });
  expect(await db.vertexCount()).toBe(0);
});

test("a data frame's header has no name for its index", async () => {
  expect((await imported(',a,b\n\nr,x,y\n')).rows).toEqual([{ column0: 'r', a: 'x', b: 'y' }]);
});

test('an edge list with no header may start with comments', async () => {
  const ends = { header: false, source: 0, target: 1 };
  const { db } = await imported('# A graph\n# From\tTo\n0\t1\n1\t2\n', ends);
  expect(await edgesOf(db)).toEqual(['0-RELATED->1', '1-RELATED->2']);
  expect((await imported('# a,b\nb,c\n', ends)).edges).toBe(2);
});

test.each([
  ['Id\n1\n2\n', undefined, 'Source,Target\n1,2\n'],
  ['id\n1.0\n2.0\n', 'id', 'src,dst\n1,2\n'],
  ['id\n100000\n2\n', 'id', 'src,dst\n1e+05,2\n'],
])('the edges find the vertices %j', async (vertices, key, edges) => {
  const db = await emptyGraph();
  await importFiles(db, [{ path: tempFile(vertices), key }, tempFile(edges)]);
  expect(await db.getEdge(1)).toMatchObject({ source: 1, target: 2 });
});

test('an integer may have an exponent, unless a spreadsheet may have rounded it', async () => {
  expect((await imported('n:int\n1e+05\n1.2E+03\n')).rows).toEqual([{ n: 100_000 }, { n: 1200 }]);
  for (const text of ['1.23457E+11', '1.25e1'])
    await expect(imported(`n:int\n${text}\n`)).rejects.toMatchObject({ code: 'INVALID_VALUE' });
});

test.each([
  ['datetime{timezone:Europe/Stockholm}', '2020-01-01T10:00', '2020-01-01T10:00+01:00[Europe/Stockholm]'],
  ['datetime{timezone:Europe/Stockholm}', '2020-01-01T10:00-03:00', '2020-01-01T10:00-03:00'],
  ['datetime{timezone:+02:00}', '2020-01-01', '2020-01-01T00:00+02:00'],
  ['time{timezone:+02:00}', '10:00', '10:00+02:00'],
  ['time{timezone:+02:00}', '10:00Z', '10:00Z'],
  ['point{crs:WGS-84}', '"{x:1,y:2}"', String(new Point('wgs-84', 1, 2))],
])('the heading %s reads %s', async (type, text, value) => {
  expect(String((await imported(`a:${type}\n${text}\n`)).rows[0].a)).toBe(value);
});

test('says what may not be meant', async () => {
  expect((await imported('from,to\n1,2\n')).warnings).toEqual([expect.stringContaining('read as vertices')]);
  expect((await imported('id:ID,name\n')).warnings).toEqual([expect.stringContaining('no row')]);
  await expect(imported('a\n1\n', { upsert: true })).rejects.toThrow('The option key names it');
});
