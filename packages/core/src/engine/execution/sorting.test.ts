import { expect, test } from 'vitest';
import { openGraph, seeded, valuesOf } from '../../../test/gremlin-graphs.js';

const { below } = seeded(13);

/** Enough for a merge of three stretches, and with many ties. */
const SIZE = 36_000;
const KEYS = {
  numbers: () => below(500) / 2 - 100,
  'rising numbers': (i) => Math.floor(i / 3),
  strings: () => `k${below(500)}`,
};

test.each(Object.keys(KEYS))(
  'both languages sort %s stably, wholly or for a top',
  { timeout: 60_000 },
  async (kind) => {
    const db = await openGraph();
    const rows = Array.from({ length: SIZE }, (_, i) => ({ i, key: KEYS[kind](i) }));
    await db.query('UNWIND $rows AS row CREATE (n) SET n = row', { rows });
    for (const [direction, sign] of [
      ['asc', 1],
      ['desc', -1],
    ]) {
      const sorted = rows.toSorted((a, b) => sign * (Number(a.key > b.key) - Number(a.key < b.key)));
      for (const limit of [1, 10, 3000, 2 * SIZE]) {
        const expected = sorted
          .slice(0, limit)
          .map(({ i }) => i)
          .join();
        const cypher = await db.query(`MATCH (n) RETURN n.i AS i ORDER BY n.key ${direction} LIMIT ${limit}`);
        expect(cypher.rows.map(({ i }) => i).join()).toBe(expected);
        const gremlin = await valuesOf(
          db,
          `g.V().order().by("key", ${direction}).limit(${limit}).values("i")`,
        );
        expect(gremlin.join()).toBe(expected);
      }
      const whole = await valuesOf(db, `g.V().order().by("key", ${direction}).values("i")`);
      expect(whole.join()).toBe(sorted.map(({ i }) => i).join());
    }
  },
);
