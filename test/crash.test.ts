import { crashTest } from '@edgewise/conformance';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from './command.js';
import { places, STORED } from './graphs.js';

const { freshUrl } = places();
const module = new URL('crash-graphs.js', import.meta.url);

const { EDGEWISE_KILLS, EDGEWISE_SEED } = process.env;
const run = EDGEWISE_KILLS
  ? { kills: Number(EDGEWISE_KILLS), seed: Number(EDGEWISE_SEED ?? 1) }
  : { kills: 3 };

/** 2,000 fill the small buffers several times. From 8,192 edges on, SQLite also drops and rebuilds its indexes. */
const sizeFor = (kind: string) => (EDGEWISE_KILLS && kind === 'sqlite' ? 8500 : 2000);

it.each(STORED)(
  `%s loses nothing in ${run.kills} kills`,
  async (kind) => {
    const report = await crashTest({ module, location: await freshUrl(kind), size: sizeFor(kind), ...run });
    if (EDGEWISE_KILLS) console.info(kind, report);
    expect(report.commits).toBeGreaterThanOrEqual(6);
  },
  run.kills * 60_000,
);

it.each([
  ['lost commits', 'memory', /the last to be acknowledged, but the graph is at 0/],
  ['part of a transaction', 'partial', /holds part of a transaction/],
  ['what only the check finds', 'unsound', /has found problems:\n.*Stray/],
  ['a graph that does not open', 'level', /INVALID_FORMAT/],
])('notices %s', async (_, scheme, message) => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'notes.txt'), 'No graph');
  const location = `${scheme}:${scheme === 'level' ? folder : join(folder, 'graph')}`;
  await expect(crashTest({ module, location, kills: 1, size: 10 })).rejects.toThrow(message);
});
