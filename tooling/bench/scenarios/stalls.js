// The longest that the event loop waits during long work.
import { join } from 'node:path';
import { fill } from '../engines/_edgewise.js';
import { generateGraph, writeCsv } from '../graph.js';
import { BACKENDS, N, urlOf } from './_stores.js';

async function longestStall(work) {
  let last = performance.now();
  let longest = 0;
  const tick = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  await work();
  clearInterval(timer);
  tick();
  return longest;
}

export default async function ({ edgewise, folder }) {
  const { open } = await edgewise();
  const csv = writeCsv(generateGraph(N), join(folder, 'csv'));
  const figures = [];
  for (const backend of BACKENDS) {
    const db = await open(urlOf(backend, folder, 'stalls'));
    const works = {
      import: () => fill(db, csv),
      'index build': () => db.query('CREATE INDEX FOR (p:Person) ON (p.name)'),
      check: () => db.check(),
      backup: () => db.backup(urlOf(backend === 'memory' ? 'sqlite' : backend, folder, `copy-of-${backend}`)),
      'deleting all': () => db.query('MATCH (n) DETACH DELETE n'),
    };
    for (const [name, work] of Object.entries(works)) {
      const value = await longestStall(work);
      figures.push({
        name: `${backend}: longest stall in ${name}`,
        value,
        unit: 'ms',
        target: { atMost: 100 },
      });
    }
    await db.close();
  }
  return figures;
}
