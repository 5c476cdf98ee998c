import { expect, test } from 'vitest';
import { addParameter } from './parameters.js';

test('a parameter is refused by its depth, and not by the brackets that it has', () => {
  expect(() => addParameter(`a=${'['.repeat(50_000)}${']'.repeat(50_000)}`)).toThrow(
    expect.objectContaining({ code: 'TOO_DEEP' }),
  );
  const wide = [...Array<object>(2000).fill({ b: [0.5] }), '['.repeat(2000)];
  expect(addParameter(`a=${JSON.stringify(wide)}`)).toEqual({ a: wide });
});
