import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../../test/bind.js';
import { quoteIdentifier } from './quote.js';

test('any string is read back as one name', () => {
  const piece = fc.oneof(
    fc.constantFrom('`', '\\', '\\u0060', '\n', '\0', "'", '//', ';'),
    fc.string({ unit: 'binary' }),
  );
  const names = fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(names, (name) => {
      const { steps, columns } = check(
        `CREATE (:${quoteIdentifier(name)}) RETURN 1 AS ${quoteIdentifier(name)}`,
      );
      expect(steps[0]).toMatchObject({ elements: [{ labels: [name] }] });
      expect(columns.map((column) => column.name)).toEqual([name]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('refuses what is no string', () => {
  expect(() => quoteIdentifier(1 as never)).toThrow('takes a string');
});
