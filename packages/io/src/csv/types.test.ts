import { LocalDate, Point } from '@edgewise/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emptyGraph, imported, propertiesOf, tempFile } from '../../test/files.js';
import { importFiles, type ImportOptions } from '../index.js';

async function column(cells: string[], options?: ImportOptions) {
  const { rows, warnings } = await imported(`n;v\n${cells.map((cell) => `0;${cell}\n`).join('')}`, options);
  return { values: rows.map(({ v }) => v), warnings };
}

test.each([
  [
    ['1', '-2', ''],
    [1, -2, undefined],
  ],
  [
    ['9223372036854775807', '1'],
    [9223372036854775807n, 1],
  ],
  [
    ['1.5', '2', '1e5', 'NaN', '.5'],
    [1.5, 2, 100000, NaN, 0.5],
  ],
  [['1.000000000000000056e-01'], [0.1]],
  [
    ['1,5', '1,250'],
    [1.5, 1.25],
  ],
  [
    ['TRUE', 'false'],
    [true, false],
  ],
])('infers %j', async (cells, values) => {
  expect((await column(cells)).values).toEqual(values);
});

test.each([
  [['007', '8']],
  [['NA', '1']],
  [['1e5', 'abc']],
  [['12345678901234567890', '1']],
  [['9007199254740993', '1.5']],
  [['0.12345678901234567890123']],
  [['+4412345']],
  [['1e999']],
  [['NaN']],
  [['true', '1']],
  [['03/04/2025']],
  [['1,250']],
  [['1.5', '2,5']],
])('keeps %j as written', async (cells) => {
  expect((await column(cells)).values).toEqual(cells);
});

test('the last row of a long column still counts, and is named', async () => {
  const { values, warnings } = await column([...Array(70_000).fill('12'), 'n/a']);
  expect([values[0], values.at(-1)]).toEqual(['12', 'n/a']);
  expect(warnings).toEqual([expect.stringMatching(/line 70002.*"n\/a".*nullValues/)]);
});

test.each([
  ['12', '007', '12'],
  ['12', '0.5', 12],
  ['1.5', '9007199254740993', '1.5'],
  ['1.250', '1,5', '1.250'],
  ['true', '1', 'true'],
])('%j many times and then %j gives the same with and without a guess', async (many, last, first) => {
  const content = `v;pad\n${`${many};abcdefgh\n`.repeat(30_000)}${last};x\n`;
  for (const commitEvery of [undefined, 10 ** 6]) {
    const db = await emptyGraph();
    await importFiles(db, tempFile(content), { commitEvery });
    const { rows } = await db.query('MATCH (n) RETURN n.v AS v, count(*) AS n ORDER BY n DESC');
    expect(rows).toEqual([
      { v: first, n: 30_000 },
      { v: typeof first === 'number' ? Number(last) : last, n: 1 },
    ]);
  }
});

test('whole numbers among floats are floats', async () => {
  const { db } = await imported('v\n1.5\n5\n');
  expect((await db.query('MATCH (n) RETURN n.v / 2 AS half')).rows).toEqual([{ half: 0.75 }, { half: 2.5 }]);
});

test('decimals are read exactly as JavaScript reads them', async () => {
  const parts = fc.tuple(fc.integer({ min: -99_999, max: 99_999 }), fc.stringMatching(/^\d{1,10}$/));
  const cells = fc.sample(parts, { seed: 5, numRuns: 2000 }).map((pair) => pair.join('.'));
  expect((await column(cells)).values).toEqual(cells.map(Number));
});

test('what is ambiguous names the option that settles it', async () => {
  expect((await column(['1,250'])).warnings[0]).toMatch(/"1,250".*option decimal/);
  expect((await column(['1,250', '1,250,000.5'], { decimal: '.' })).values).toEqual([1250, 1250000.5]);
  expect((await column(['1,250', '52.000'], { decimal: ',' })).values).toEqual([1.25, 52000]);
  expect((await imported('a;b\n1,5;52.000\n')).rows).toEqual([{ a: 1.5, b: '52.000' }]);
  await expect(imported('a;b:double\n1;1,250\n')).rejects.toThrow(/line 2, column 2.*option decimal/);
  await expect(column(['03/04/2025'], { types: { v: 'date' } })).rejects.toThrow(/dateOrder/);
  const { values } = await column(['03/04/2025'], { types: { v: 'date' }, dateOrder: 'dmy' });
  expect(values).toEqual([LocalDate.parse('2025-04-03')]);
});

test('nullValues and emptyStrings', async () => {
  expect((await column(['1', 'NA'], { nullValues: ['NA'] })).values).toEqual([1, undefined]);
  expect((await column(['x', '""', ''], { emptyStrings: true })).values).toEqual(['x', '', undefined]);
});

test('the header gives types', async () => {
  const { rows } = await imported(
    'a:String,b:Int[],c:Bool,d:Date,e:String(set)[],f:point,g:vector,dc:type,h:double,i:IGNORE\n' +
      '1,1;007,TRUE,2020-01-02,x\\;y;z,"{latitude:2, longitude:1}",1;2,t,-Infinity,gone\n',
  );
  expect(rows).toEqual([
    {
      a: '1',
      b: [1, 7],
      c: true,
      d: LocalDate.parse('2020-01-02'),
      e: ['x;y', 'z'],
      f: new Point('wgs-84', 1, 2),
      g: Float32Array.of(1, 2),
      'dc:type': 't',
      h: -Infinity,
    },
  ]);
});

test('the schema overrules the header and the column, for each label', async () => {
  const db = await emptyGraph();
  await db.query('CREATE CONSTRAINT FOR (n:A) REQUIRE n.zip IS :: STRING');
  await db.query('CREATE CONSTRAINT FOR (n:A) REQUIRE n.day IS :: DATE');
  await importFiles(db, tempFile('~label,zip:int,day\nA,1,2020-01-02\nB,2,2020-01-02\n'));
  expect(await propertiesOf(db)).toEqual([
    { zip: '1', day: LocalDate.parse('2020-01-02') },
    { zip: 2, day: '2020-01-02' },
  ]);
});
