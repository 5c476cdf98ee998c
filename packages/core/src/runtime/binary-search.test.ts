import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SEEDED } from '../../test/arbitrary-values.js';
import { lowerBound, partitionPoint } from './binary-search.js';

it('finds what a scan finds', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(9)), fc.nat(10), fc.nat(), (ids, id, skip) => {
      ids.sort((a, b) => a - b);
      const less = ids.filter((other) => other < id).length;
      const start = skip % (ids.length + 1);
      expect(lowerBound(ids, id)).toBe(less);
      expect(partitionPoint(start, ids.length, (i) => ids[i] < id)).toBe(Math.max(start, less));
    }),
    SEEDED,
  );
});
