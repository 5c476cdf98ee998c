import { open } from '@edgewise/node';
import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { outcomeOf, scratchFolder } from '../command.js';
import { places, STORED } from '../graphs.js';
import { scaled } from './scale.js';

const { freshUrl } = places();
const PROGRAM = fileURLToPath(new URL('large-values/calls.js', import.meta.url));
const { documents, heap } = scaled({ documents: 160, heap: 72 }, { documents: 600, heap: 256 });

const SHORT = { hop: documents, traversal: documents, index: documents, check: true, oneRow: 'TOO_LARGE' };
const all = (names: string, answer: unknown) =>
  Object.fromEntries(names.split(' ').map((name) => [name, answer]));
const FULL = {
  ...SHORT,
  ...all(
    'filter path smallKey sortedStream vertices has valueMap update backup copy jsonl json graphml',
    documents,
  ),
  ...all('allRows oneList sort allResults fold', 'TOO_LARGE'),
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
