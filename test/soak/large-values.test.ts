import { batchesOf } from '@edgewise/core/storage';
import { open } from '@edgewise/node';
import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { outcomeOf, scratchFolder } from '../command.js';
import { all, places, STORED } from '../graphs.js';
import { commitTo, openStore } from '../stores.js';
import { scaled } from './scale.js';

const { freshBackend, freshUrl } = places();
const PROGRAM = fileURLToPath(new URL('large-values/calls.js', import.meta.url));
const { documents, heap } = scaled({ documents: 160, heap: 72 }, { documents: 600, heap: 256 });

const SHORT = { hop: documents, traversal: documents, index: documents, check: true, oneRow: 'TOO_LARGE' };
const each = (names: string, answer: unknown) =>
  Object.fromEntries(names.split(' ').map((name) => [name, answer]));
const FULL = {
  ...SHORT,
  ...each(
    'filter path smallKey sortedStream vertices has valueMap update backup copy jsonl json graphml',
    documents,
  ),
  ...each('allRows oneList sort allResults fold', 'TOO_LARGE'),
  repair: true,
};

it.each(scaled<readonly (typeof STORED)[number][]>(['level'], STORED))(
  `%s works on ${documents} values of 500 kB with a heap of ${heap} MB`,
  async (kind) => {
    const url = await freshUrl(kind);
    const db = await open(url, { durability: 'off' });
    await db.query(
      'CREATE (h:Hub) WITH h UNWIND range(1, $documents) AS k CREATE (h)-[:HAS]->(:Doc {k: k, text: k + $text})',
      { documents, text: 'x'.repeat(500_000) },
    );
    await db.close();

    const expected = Object.entries(scaled(SHORT, FULL));
    const names = expected.map(([name]) => name);
    const job = JSON.stringify({ url, otherUrl: await freshUrl(kind), folder: scratchFolder(), names });
    const { stdout, stderr } = await outcomeOf(
      spawn(process.execPath, [`--max-old-space-size=${heap}`, PROGRAM, job]),
    );
    expect(stdout, stderr).toBe(expected.map((pair) => `${pair.join(' ')}\n`).join(''));
  },
  900_000,
);

it.each(STORED)(
  '%s gives the large entries of an index a few megabytes at a time, both ways',
  async (kind) => {
    const backend = await freshBackend(kind);
    const keys = Array.from({ length: 40 }, (_, i) => Uint8Array.of(9, i));
    await commitTo(backend, (writer) =>
      writer.setEntries(
        keys,
        keys.map(([, i]) => new Uint8Array(i % 2 ? 2 ** 19 : 3).fill(i)),
      ),
    );
    const view = await (await openStore(backend)).read();
    onTestFinished(() => view.close());
    const ranges = [
      { from: keys[0], to: keys[25] },
      { from: keys[25], to: Uint8Array.of(10) },
    ];
    for (const reverse of [false, true]) {
      const batches = await all(batchesOf(view.scanEntries(ranges, reverse)));
      const expected = [keys.slice(0, 25), keys.slice(25)].flatMap((part) =>
        reverse ? part.toReversed() : part,
      );
      expect(batches.flatMap(({ values }) => values.map((value) => value.at(-1)))).toEqual(
        expected.map(([, i]) => i),
      );
      expect(
        Math.max(...batches.map(({ values }) => values.reduce((sum, { length }) => sum + length, 0))),
      ).toBeLessThan(5e6);
    }
  },
);
