import { Graph } from '@edgewise/core';
import { memory } from '@edgewise/memory';
import { expect, it, onTestFinished } from 'vitest';
import { parseDeclaredType } from '../engine/functions/declared-type.js';
import { formatPropertyType, parsePropertyType } from '../kernel/constraints/property-type.js';
import { ALL_TYPES, entryOf, isStorable } from './value-types.js';

const stored = (text: string) => formatPropertyType(parsePropertyType(text));

async function open() {
  const db = await Graph.open(memory());
  onTestFinished(() => db.close());
  return db;
}

it.each(ALL_TYPES.filter((type) => type !== 'null'))('reads each name of %s in every place', async (type) => {
  const db = await open();
  for (const name of [type, ...entryOf(type).names]) {
    expect(parseDeclaredType(name).types).toEqual([type]);
    expect(JSON.stringify((await db.query(`EXPLAIN RETURN 1 IS :: ${name} AS x`)).plan)).toContain(
      `isTyped<${type}>`,
    );
    if (isStorable(type)) expect(stored(name)).toBe(type);
    else expect(() => stored(name)).toThrow(/not a type that a property can have/);
  }
});

it.each([
  ['list<integer|null>', 'list<integer | null>'],
  ['LIST<String>', 'list<string>'],
  ['null | uuid | map<number> | date | boolean', 'boolean | map<integer | float> | date | uuid | null'],
  ['list<any> | string', 'string | list'],
  ['int list', 'list<integer>'],
])('stores %s as %s', (text, form) => {
  expect(stored(text)).toBe(form);
});

it.each([
  '',
  'list<',
  'list<>',
  'string<integer>',
  'string |',
  'string string',
  'string not null',
  'string?',
  'nothing',
])('refuses %j for a property', (text) => {
  expect(() => stored(text)).toThrow(/not a type that a property can have/);
});

it.each([
  ['brackets', `${'list<'.repeat(9999)}any${'>'.repeat(9999)}`],
  ['OF', `${'list of '.repeat(9999)}any`],
  ['suffixes', `any${' list'.repeat(9999)}`],
])('refuses a type for a property that is nested too deeply by %s', (_, text) => {
  expect(() => stored(text)).toThrow(/not a type that a property can have/);
});

it.each(['LIST? OF NUMBER?', 'list of number', 'LIST?<NUMBER>?'])('reads %s for a function', (text) => {
  expect(parseDeclaredType(text)).toEqual({ text, types: ['list'], item: { types: ['integer', 'float'] } });
});

it.each([
  'STRING NOT NULL',
  'LIST<STRING!>',
  'STRING | INTEGER',
  'MAP<STRING>',
  'MAP OF STRING',
  'NULL',
  'LIST OF',
  7,
])('refuses %j for a function, which could not be held to it', (text) => {
  expect(() => parseDeclaredType(text)).toThrow(/Expected a type/);
});

it('tests types in a query, and says where one goes wrong', async () => {
  const db = await open();
  const { rows } = await db.query(
    "RETURN [x IN [1, 1.5, 'a', null] WHERE x IS :: NUMBER | x] AS numbers, [1, null] IS :: LIST<INT NOT NULL> AS full",
  );
  expect(rows).toEqual([{ numbers: [1, 1.5, null], full: false }]);
  await expect(db.query('RETURN 1 IS :: LIST<STRNG>')).rejects.toThrow(
    /found `STRNG`.*`STRING`[^]*column 21/,
  );
  await expect(db.query('RETURN 1 IS :: LIST<STRING')).rejects.toThrow(/Expected `>`/);
});
