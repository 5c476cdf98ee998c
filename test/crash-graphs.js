// What the writers of the crash test open.
import { Graph } from 'edgewise/core';
import { level } from 'edgewise/level';
import { memory } from 'edgewise/memory';
import { sqlite } from 'edgewise/sqlite';

const BACKENDS = { sqlite, level, memory: () => memory() };

/** Changes to a sound SQLite graph, as if a kill had left them, which the test must notice. */
const FAULTS = {
  partial: `DELETE FROM edgewise_edges WHERE id = (SELECT max(id) FROM edgewise_edges)`,
  unsound: `INSERT OR IGNORE INTO edgewise_labels SELECT 'Stray', id FROM edgewise_vertices`,
};

export async function open(location, options) {
  const [, scheme, rest] = /^(\w+):(.*)$/.exec(location);
  if (scheme in BACKENDS) return Graph.open(BACKENDS[scheme](rest), options);
  const db = await Graph.open(sqlite(rest), options);
  const { default: Database } = await import('better-sqlite3');
  new Database(rest).exec(FAULTS[scheme]).close();
  return db;
}
