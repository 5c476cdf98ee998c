import { Graph } from '@edgewise/core';
import { memory } from '@edgewise/memory';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SEEDED } from '../../../test/arbitrary-values.js';
import { containsText, finderOf, splitText } from './text-search.js';

const runs = (most: number) =>
  fc
    .array(fc.constantFrom('a'.repeat(33), 'ab'.repeat(17), 'a', 'b', '😀'), {
      minLength: 1,
      maxLength: most,
    })
    .map((list) => list.join(''));

it('finds what JavaScript finds', () => {
  let longHits = 0;
  fc.assert(
    fc.property(runs(6), fc.array(runs(4)), fc.nat(50), (part, pieces, from) => {
      const text = pieces.map((piece, i) => piece + part.slice(i % 2)).join('');
      expect(finderOf(part)(text, from)).toBe(text.indexOf(part, from));
      expect(containsText(text, part)).toBe(text.includes(part));
      expect(splitText(text, part)).toEqual(text.split(part));
      if (part.length > 64 && text.includes(part)) longHits++;
    }),
    { ...SEEDED, numRuns: 500 },
  );
  expect(longHits).toBeGreaterThan(20);
});

// A search that takes the product of these lengths would run for hours.
it.each([
  ['RETURN $text CONTAINS $part AS value', 'cypher', false],
  ["RETURN size(replace($text, $part, '')) AS value", 'cypher', 8e6],
  ['RETURN size(split($text, $part)) AS value', 'cypher', 1],
  ["RETURN size(split($text, [$part, 'c'])) AS value", 'cypher', 1],
  ['g.inject(text).is(containing(part)).count()', 'gremlin', 0],
  ['g.inject(text).is(notContaining(part)).count()', 'gremlin', 1],
  ["g.inject(text).replace(part, '').length()", 'gremlin', 8e6],
  ['g.inject(text).split(part).count(local)', 'gremlin', 1],
])('%s ends on a part that nearly matches everywhere', async (query, language, value) => {
  await using db = await Graph.open(memory());
  const params = { text: 'a'.repeat(8e6), part: `${'a'.repeat(1e6)}b${'a'.repeat(1e6)}` };
  expect((await db.query(query, params, { language })).rows).toEqual([{ value }]);
});
