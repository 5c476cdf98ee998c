import { expect, it } from 'vitest';
import { tokenize } from './lexer.js';

function keysOf(text: string) {
  const list = tokenize(text, { start: 0, end: text.length });
  const keys = [];
  for (let i = 0; list.key(i) !== 'end'; i++) keys.push(list.key(i));
  return keys;
}

it.each([
  ['_a1$b.c', ['_A1$B', '.', 'C']],
  ['café+été', ['CAFÉ', '+', 'ÉTÉ']],
  ['a€1 名前', ['A€1', '名前']],
  ['a\u00a0b', ['A', 'B']],
  ['x𐐨y', ['X𐐀Y']],
  ['$naïve $ü 1\u00a02', ['parameter', 'parameter', 'integer', 'integer']],
])('a word may go from ASCII to other letters and back: %s', (text, keys) => {
  expect(keysOf(text)).toEqual(keys);
});

it.each([
  ['1é', 'is not a number'],
  ['a→b', 'U+2192'],
  ['€a', 'U+20AC'],
])('%s is no word', (text, message) => {
  expect(() => keysOf(text)).toThrow(message);
});
