import { describe, expect, it } from 'vitest';
import { hasTestData } from '../../../test/test-data.js';
import { FEATURES } from '../../test/tck.js';
import { findFeatureFiles, readScenarios } from '../gherkin/feature-files.js';
import { formatValue } from './format-value.js';
import { parseValue } from './parse-value.js';

it.each([
  ['-9223372036854775808', -(2n ** 63n)],
  ['1.0', 1],
  ['-1e-305', -1e-305],
  ['-Inf', -Infinity],
  [String.raw`'a\\b\'c, ]'`, "a\\b'c, ]"],
  ["[[], null, {a: [true], `b c`: ''}]", [[], null, { a: [true], 'b c': '' }]],
])('reads %s', (text, value) => {
  expect(parseValue(text)).toStrictEqual(value);
});

it.each(['(:A:B {a: 1, b: 1.0})', '[:T {a: NaN}]', '<()>', '<(:A)-[:T]->()<-[:U {a: []}]-({b: 1})>'])(
  'writes %s as it was read',
  (text) => expect(formatValue(parseValue(text))).toBe(text),
);

it.each(['', '1 2', '[1', "'open", 'nil', '(:A', '{a 1}', '<()-[:T]-()>'])('refuses %j', (text) => {
  expect(() => parseValue(text)).toThrow(SyntaxError);
});

describe.skipIf(!hasTestData)('the TCK', () => {
  it('has 3,897 scenarios, and every value that they expect can be read', async () => {
    const files = findFeatureFiles(FEATURES);
    const scenarios = (await Promise.all(files.map((file) => readScenarios(FEATURES, file)))).flat();
    expect(scenarios).toHaveLength(3897);
    const results = scenarios.flatMap(({ steps }) =>
      steps.filter(({ text }) => text.startsWith('the result')),
    );
    for (const cell of results.flatMap(({ table }) => table.slice(1).flat())) {
      const written = formatValue(parseValue(cell));
      expect(formatValue(parseValue(written))).toBe(written);
    }
  });
});
