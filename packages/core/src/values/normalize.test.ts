import fc from 'fast-check';
import { expect, it } from 'vitest';
import { normalizeText } from './normalize.js';

const FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];

// Of many classes, of equal ones, of the class 0, beyond U+FFFF, and some that decompose.
const mark = fc.constantFrom(
  ...'\u0301\u0300\u0316\u0327\u0334\u0345\u0344\u05b0\u0f73\u093e\u034f\uff9e\u{1d165}',
);
const other = fc.constantFrom(...'aeéǖᾳ한ﬃか😀', '\u1100', '\u1161', '\ud800');

it('gives what JavaScript gives', () => {
  const run = fc.array(mark, { minLength: 64, maxLength: 200 });
  const part = fc.tuple(fc.array(other, { maxLength: 3 }), run).map((parts) => parts.flat().join(''));
  fc.assert(
    fc.property(fc.array(part, { minLength: 16, maxLength: 18 }), (parts) => {
      const text = parts.join('');
      for (const form of FORMS) expect(normalizeText(text, form)).toBe(text.normalize(form));
    }),
    { seed: 1, numRuns: 15 },
  );
});

it('sorts a run of marks that would take JavaScript minutes', () => {
  const sorted = `x${'\u0316'.repeat(200_000)}${'\u0301'.repeat(200_000)}`;
  expect(normalizeText(`x${'\u0301\u0316'.repeat(200_000)}`) === sorted).toBe(true);
});
