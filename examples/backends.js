// One program on each backend: only the URL differs. To add PostgreSQL, name a graph that does not exist yet:
// node examples/backends.js 'postgres://user@host/db?graph=example'
import { drop, exists, open } from 'edgewise';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

async function quickestRoute(url) {
  const db = await open(url);
  try {
    await db.query(`
      CREATE (mill:Stop {name: 'Mill'}), (quay:Stop {name: 'Quay'}), (fort:Stop {name: 'Fort'}),
             (mill)-[:LINE {minutes: 4}]->(quay), (quay)-[:LINE {minutes: 5}]->(fort),
             (mill)-[:LINE {minutes: 12}]->(fort)`);
    const { rows } = await db.query(`
      MATCH path = (:Stop {name: 'Mill'})-[lines:LINE*1..3]->(:Stop {name: 'Fort'})
      RETURN [stop IN nodes(path) | stop.name] AS stops,
             reduce(sum = 0, line IN lines | sum + line.minutes) AS minutes
      ORDER BY minutes LIMIT 1`);
    return rows[0];
  } finally {
    await db.close();
  }
}

const folder = mkdtempSync(join(tmpdir(), 'edgewise-example-'));
const urls = ['memory:', `sqlite:${folder}/stops.db`, `level:${folder}/stops`, ...process.argv.slice(2)];
try {
  for (const url of urls) {
    const [scheme] = url.split(':');
    if (await exists(url))
      throw new Error(`The ${scheme} graph exists already, and this example drops its graphs`);
    const { stops, minutes } = await quickestRoute(url);
    console.log(`${scheme}: ${stops.join(' → ')} in ${minutes} minutes`);
    if (await exists(url)) await drop(url);
  }
} finally {
  rmSync(folder, { recursive: true });
}
