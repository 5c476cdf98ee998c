import { open } from '@edgewise/node';
import { expect, test } from 'vitest';
import { FORMATS } from './format.js';

async function linesOf(format: keyof typeof FORMATS, text: string, params = {}) {
  await using db = await open();
  return [...(await FORMATS[format]())([await db.query(text, params, { integers: 'bigint' })])];
}

test('a table aligns wide and combining characters, and numbers on the right', async () => {
  const rows = [
    ['東京', 1n],
    ['e\u0301', 2.0],
    ['👩‍👩‍👧', null],
  ];
  expect(await linesOf('table', 'UNWIND $rows AS r RETURN r[0] AS place, r[1] AS n', { rows })).toEqual([
    'place │    n',
    '──────┼─────',
    '東京  │    1',
    'e\u0301     │  2.0',
    '👩‍👩‍👧    │ null',
  ]);
});

test.each([
  [
    "RETURN [1, 1.0, 'it\\'s', {`a b`: null, toString: true}]",
    "[1, 1.0, 'it\\'s', {`a b`: null, toString: true}]",
  ],
  [
    'CREATE p = (:A:B {n: 1})<-[:R {w: 0.5}]-()-[:S]->() RETURN p',
    '(:A:B {n: 1})<-[:R {w: 0.5}]-()-[:S]->()',
  ],
  ["RETURN [date('2024-02-29'), 9223372036854775807]", '[2024-02-29, 9223372036854775807]'],
  ["RETURN 'a\\nb\\u001b[31m\\u009b\\u202e'", 'a\\nb\\u001b[31m\\u009b\\u202e'],
])('a table shows %s', async (text, shown) => {
  expect((await linesOf('table', text))[2]).toBe(shown);
});

test('JSON escapes what a terminal would obey, and loses nothing', async () => {
  const s = '\x1b\x7f\x9b\u202e\n';
  const lines = await linesOf('json', 'RETURN $s AS s', { s });
  expect(lines.join('')).toMatch(/^[ -~]+$/);
  expect(JSON.parse(lines.join(''))).toEqual([{ s }]);
});

test.each([
  ['=1+1', "'=1+1"],
  ['@SUM(A1)', "'@SUM(A1)"],
  [' -2+3', "' -2+3"],
  ['\t=1', '"\'\t=1"'],
  ['a;=1', '"a;=1"'],
  ['say "hi",\nthen go', '"say ""hi"",\nthen go"'],
  ['', '""'],
  [null, ''],
  [-5n, '-5'],
  [-2, '-2.0'],
  [2n ** 63n - 1n, '9223372036854775807'],
  [[1n, 'a'], '"[1,""a""]"'],
])('CSV writes %o as %j', async (value, cell) => {
  expect(await linesOf('csv', 'RETURN $value AS `=x`', { value })).toEqual(["'=x", cell]);
});
