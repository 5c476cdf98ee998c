import { Graph } from '@edgewise/core';
import { hostOf } from '@edgewise/core/plugin';
import { memory } from '@edgewise/memory';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEEDED, values } from '../../../test/arbitrary-values.js';
import { allBatches } from '../../storage/cursors.js';
import { compareBytes } from '../../values/bytes.js';
import { order } from '../../values/ordering.js';
import { recordOf } from '../../values/property-record.js';
import { VertexRef } from '../../values/references.js';
import { KeyBuilder } from './key-builder.js';
import { matches } from './lookup.js';
import { scanInOrder, seekIndex } from './seek.js';

/** Around the length at which a stem is cut. */
const longTexts = fc
  .tuple(
    fc.integer({ min: 236, max: 256 }),
    fc.string({ unit: fc.constantFrom('a', 'b', '\ud83d', '\uffff'), maxLength: 3 }),
  )
  .map(([length, end]) => 'a'.repeat(length) + end);
const anyValues = fc.oneof(values, longTexts, fc.constantFrom(null, 1, 'a', '\ud83d', '😀'));

test('keys sort as ORDER BY does', () => {
  const keyOf = (value) => new KeyBuilder().start(0, [value]).finish();
  fc.assert(
    fc.property(fc.array(anyValues, { minLength: 12, maxLength: 12 }), (list) => {
      const sorted = list.toSorted(order);
      const signs = (compare) => sorted.slice(1).map((value, i) => Math.sign(compare(value, sorted[i])) + 0);
      expect(signs((a, b) => compareBytes(keyOf(a), keyOf(b)))).toEqual(signs(order));
    }),
    SEEDED,
  );
});

test.each([[['a']], [['a', 'b']]])('an index on %j finds and orders what a scan does', async (keys) => {
  const { seed } = SEEDED;
  const pool = fc.sample(anyValues, { seed, numRuns: 150 });
  const stored = fc.constantFrom(...pool);
  const rows = fc.sample(fc.tuple(...keys.map(() => stored)), { seed, numRuns: 1500 });
  rows.push(...Array.from({ length: 700 }, () => keys.map(() => 1)));
  const probes = fc.oneof(stored, anyValues, fc.constant([new VertexRef(1)]));
  const bounds = fc.option(fc.record({ value: probes, inclusive: fc.boolean() }), {
    nil: undefined,
    freq: 2,
  });
  const prefixes = fc.option(fc.oneof(longTexts, fc.constantFrom('', 'a', '\ud83d')), {
    nil: undefined,
    freq: 2,
  });
  const partial = fc.array(stored, { maxLength: keys.length - 1 });
  const lookups = fc.sample(
    fc.oneof(
      fc.record({ equal: fc.array(probes, { maxLength: keys.length }) }),
      fc.record({ equal: partial, lower: bounds, upper: bounds }),
      fc.record({ equal: partial, prefix: prefixes, upper: bounds }),
    ),
    { seed, numRuns: 200 },
  );

  await using db = await Graph.open(memory(), { schema: { indexes: [{ label: 'N', properties: keys }] } });
  await hostOf(db).scope.write(async (writer) => {
    const ids = await writer.addVertices(
      rows.map(() => ['N']),
      rows.map((row) => recordOf(keys, row)),
    );
    const [index] = writer.catalog.propertyIndexes('vertex', 'N');
    const batches = await allBatches(seekIndex(writer, index, lookups));
    for (const [input, lookup] of lookups.entries()) {
      const positions = [...rows.keys()].filter((i) => matches(rows[i], lookup));
      const found = batches.flatMap((batch) => batch.ids.filter((_, i) => batch.inputs[i] === input));
      expect(found.sort((a, b) => a - b).join()).toBe(positions.map((i) => ids[i]).join());
      for (const sign of input % 4 === 0 ? [1, -1] : []) {
        const sorted = positions.toSorted((a, b) => sign * order(rows[a], rows[b])).map((i) => ids[i]);
        expect((await allBatches(scanInOrder(writer, index, lookup, sign < 0))).flat().join()).toBe(
          sorted.join(),
        );
      }
    }
  });
});

test('a unique index is read without waiting', async () => {
  await using db = await Graph.open(memory());
  await db.execute(
    'CREATE CONSTRAINT FOR (n:N) REQUIRE n.k IS UNIQUE; CREATE (:N {k: 1.0}), (:N {k: 0.0 / 0}), (:N)',
  );
  await hostOf(db).scope.read(async (reader) => {
    const lookups = [null, NaN, 2, 1].map((value) => ({ equal: [value] }));
    const cursor = seekIndex(reader, reader.catalog.propertyIndexes('vertex', 'N')[0], lookups);
    expect([cursor.next(), cursor.next()]).toEqual([{ inputs: [3], ids: [1] }, undefined]);
  });
});
