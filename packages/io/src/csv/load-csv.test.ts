import { open } from '@edgewise/node';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { emptyGraph, tempFolder } from '../../test/files.js';

async function setUp(content = 'name,age\nAda,36\n"",\nBo\n') {
  const outer = tempFolder();
  const importFolder = join(outer, 'import');
  mkdirSync(importFolder);
  writeFileSync(join(outer, 'outside.csv'), 'x\n');
  writeFileSync(join(importFolder, 'my people.csv'), content);
  const db = await open('memory:', { importFolder });
  onTestFinished(() => db.close());
  const load = async (url: string, headers = '', rest = '') =>
    (await db.query(`LOAD CSV ${headers} FROM $url AS row ${rest} RETURN row`, { url })).rows.map(
      ({ row }) => row,
    );
  return { db, load, outer, importFolder };
}

test('rows are lists or maps of text', async () => {
  const { load, importFolder } = await setUp('name,age\nAda,36\n"",1\nBo,\nCy\n');
  expect(await load('my people.csv')).toEqual([
    ['name', 'age'],
    ['Ada', '36'],
    ['', '1'],
    ['Bo', null],
    ['Cy'],
  ]);
  const maps = await load('file:///my%20people.csv', 'WITH HEADERS');
  expect([maps[0], maps[3]]).toEqual([
    { name: 'Ada', age: '36' },
    { name: 'Cy', age: null },
  ]);
  expect(await load(pathToFileURL(join(importFolder, 'my people.csv')).href)).toHaveLength(5);
});

test('it feeds writes, and a bad row undoes them', async () => {
  const { db, importFolder } = await setUp('name;age\nAda;36\n');
  const text =
    "LOAD CSV WITH HEADERS FROM 'file:///my people.csv' AS r FIELDTERMINATOR ';' CREATE ({age: toInteger(r.age)})";
  await db.query(text);
  writeFileSync(join(importFolder, 'my people.csv'), 'name;age\nBo;1\nCy;2;3\n');
  await expect(db.query(text)).rejects.toMatchObject({ name: 'ImportError', line: 3, column: 3 });
  expect((await db.query('MATCH (n) RETURN n.age AS age')).rows).toEqual([{ age: 36 }]);
});

test('nothing outside the folder is read', async () => {
  const { load, outer, importFolder } = await setUp();
  symlinkSync(join(outer, 'outside.csv'), join(importFolder, 'link.csv'));
  symlinkSync(outer, join(importFolder, 'up'));
  const urls = [
    '../outside.csv',
    'file:///%2e%2e/outside.csv',
    'link.csv',
    'up/outside.csv',
    'data:text/csv,x',
  ];
  for (const url of urls) await expect(load(url), url).rejects.toMatchObject({ code: 'NOT_ALLOWED' });
  await expect(load(join(outer, 'outside.csv'))).rejects.toMatchObject({ code: 'FILE_NOT_FOUND' });
});

test('without a folder, the error names the option', async () => {
  const text = "LOAD CSV FROM 'file:///a.csv' AS row RETURN row";
  for (const db of [await open(), await open('memory:', { importFolder: '' }), await emptyGraph()]) {
    await expect(db.query(text)).rejects.toThrow(/importFolder/);
    await db.close();
  }
});
