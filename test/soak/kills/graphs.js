// What the killed writers open, and the process that verifies what they leave.
import { Graph } from 'edgewise/core';

/** The buffers are small, so that a transaction of 100 vertices reaches the disk long before its commit. */
const BACKENDS = {
  sqlite: async (path) => (await import('edgewise/sqlite')).sqlite(path, { pragmas: { cache_size: 10 } }),
  level: async (path) => (await import('edgewise/level')).level(path, { spillSize: 16_000 }),
  postgres: async (rest) => (await import('edgewise/postgres')).postgres(`postgres:${rest}`),
};

export async function open(location, options) {
  const [, scheme, rest] = /^(\w+):(.*)$/.exec(location);
  return Graph.open(await BACKENDS[scheme](rest), options);
}
