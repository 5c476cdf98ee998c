import { expect, test } from 'vitest';
import { cellOf } from './cells.js';

test('bytes are shown whole, and text is never cut inside a character', () => {
  expect(cellOf(Uint8Array.of(0, 15, 255), 100).text).toBe('0x000fff');
  expect(cellOf('a😀b', 2)).toEqual({ type: 'string', text: 'a', cut: 3 });
  expect(cellOf('a😀b', 3)).toEqual({ type: 'string', text: 'a😀', cut: 1 });
});
