import { float, LocalDate, type ReadableGraph, SchemaError } from '@edgewise/core';
import assert from 'node:assert/strict';
import type { Case } from '../case.js';
import { collect, openGraph, reopenGraph } from '../graph/fixtures.js';
import { Random } from '../harness/random.js';
import { assertSound, columnOf } from './checks.js';

const LONG = 'é'.repeat(400);

const VALUES: readonly unknown[] = [
  ...[
    null,
    true,
    false,
    0,
    -0,
    1,
    float(1),
    1.5,
    -7,
    NaN,
    Infinity,
    2 ** 53,
    2n ** 53n,
    2n ** 53n + 1n,
    -(2n ** 63n),
  ],
  ...['', '\0', 'a', 'a\0', 'ab', 'é', '\uffff', '😀', '\ud83d', LONG, `${LONG}a`, `${LONG}b`],
  ...[[], [1], [float(1), 'a'], [1, null], [NaN], { a: 1 }, { a: null }, Uint8Array.of(0, 255)],
  ...[LocalDate.parse('2020-02-29'), LocalDate.parse('1969-12-31')],
];

/** The label Seen has these indexes, and Twin, which is always on the same vertices, has none. */
const INDEXES = `
  CREATE INDEX FOR (n:Seen) ON (n.a);
  CREATE INDEX FOR (n:Seen) ON (n.b, n.c);
  CREATE CONSTRAINT FOR (n:Seen) REQUIRE n.u IS UNIQUE`;

const WRITES = [
  'CREATE (:Seen:Twin {a: $x, b: $y, c: $z, u: $z})',
  'CREATE (:Seen:Twin {a: $x, b: 1, c: $y}), (:Seen:Twin {a: $z, u: $x})',
  'MATCH (n) WHERE id(n) % 7 = $some SET n.a = $x, n.c = $y',
  'MATCH (n) WHERE id(n) = $one SET n.u = $x, n.b = $y',
  'MATCH (n) WHERE id(n) = $one SET n = {b: 1, c: $x}',
  'MATCH (n) WHERE id(n) = $one REMOVE n:Seen:Twin',
  'MATCH (n) WHERE id(n) % 7 = $some SET n:Seen:Twin',
  'MATCH (n) WHERE id(n) = $one DELETE n',
];

const READS = [
  ...['a', 'u', 'b'].flatMap((key) =>
    ['= $x', 'IN [$x, $y, $x]', '< $x', '>= $x', `> $x AND n.${key} <= $y`, 'STARTS WITH $x'].map(
      (test) => `WHERE n.${key} ${test} RETURN id(n) ORDER BY id(n)`,
    ),
  ),
  'WHERE n.b = 1 AND n.c = $x RETURN id(n) ORDER BY id(n)',
  'WHERE n.b = 1 AND n.c > $x RETURN id(n) ORDER BY id(n)',
  'RETURN id(n) ORDER BY n.a LIMIT 25',
  'RETURN id(n) ORDER BY n.u DESC LIMIT 25',
  'RETURN id(n) ORDER BY n.b DESC, n.c DESC LIMIT 25',
  'WHERE n.a > $x RETURN id(n) ORDER BY n.a DESC LIMIT 5',
];

export const RANDOM_SCHEMA_CASES: readonly Case[] = [
  {
    name: 'after random writes, indexes give the answers of a scan',
    async run(place) {
      const random = new Random(4);
      let db = await openGraph(place);
      for (let round = 0; round < 5; round++) {
        if (round === 1) await db.execute(`MATCH (n) REMOVE n.u; ${INDEXES}`);
        const tx = await db.begin();
        for (let i = 0; i < 40; i++) {
          await tx.query(random.pick(WRITES), parametersOf(random)).catch((error: unknown) => {
            if (!(error instanceof SchemaError)) throw error;
          });
        }
        if (round > 0) await compare(tx, random);
        await (round === 2 ? tx.rollback() : tx.commit());
        if (round === 3) db = await reopenGraph(place, db);
        if (round > 1) await compare(db, random);
      }
    },
  },
];

function parametersOf(random: Random): Record<string, unknown> {
  const [x, y, z] = [random.pick(VALUES), random.pick(VALUES), random.pick(VALUES)];
  return { x, y, z, some: random.below(7), one: random.below(40) };
}

async function compare(source: ReadableGraph, random: Random): Promise<void> {
  await assertSound(source);
  for (const read of READS) {
    const params = parametersOf(random);
    const answer = async (label: string): Promise<unknown> => ({
      read,
      params,
      ids: await columnOf(source, `MATCH (n:${label}) ${read}`, params),
    });
    assert.deepEqual(await answer('Seen'), await answer('Twin'));
  }
  for (const value of random.some(VALUES, 4, 4)) {
    for (const where of [{ a: value }, { u: value }, { b: value }, { b: 1 }, { b: 1, c: value }]) {
      const find = (label: string): Promise<unknown> => collect(source.vertices({ label, where }));
      assert.deepEqual(await find('Seen'), await find('Twin'));
    }
  }
}
