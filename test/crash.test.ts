import { crashTest } from '@edgewise/conformance';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from './command.js';

const module = new URL('crash-graphs.js', import.meta.url);

it('passes a sound backend, and counts its kills', async () => {
  const location = `sqlite:${join(scratchFolder(), 'graph')}`;
  const { commits, kills } = await crashTest({ module, location, kills: 2, size: 10 });
  expect(commits).toBeGreaterThanOrEqual(6);
  expect(Object.values(kills).reduce((sum, count) => sum + count)).toBe(2 + (kills.opening ?? 0));
});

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
