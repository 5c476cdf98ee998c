import { Uuid } from '@edgewise/core';
import { expect, it } from 'vitest';
import { NotOfType, parseCell, parseCellType } from './cell-types.js';

it('reads a column of UUIDs', () => {
  const text = '123e4567-e89b-42d3-a456-426614174000';
  const [type, style] = [parseCellType('UUID'), { arrayDelimiter: ';' }];
  expect(parseCell(text.toUpperCase(), type, style)).toEqual(new Uuid(text));
  expect(() => parseCell('123', type, style)).toThrow(NotOfType);
});
