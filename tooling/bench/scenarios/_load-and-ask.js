import { createHash } from 'node:crypto';
import { fill } from '../engines/_edgewise.js';
import { importProduct } from '../modules.js';
import { peakRssMb, timed } from '../statistics.js';
import { createWorkloads, CYPHER } from '../workloads.js';

const { n, csv, url } = JSON.parse(process.argv[2]);
const { open } = await importProduct('edgewise');
const db = await open(url, { cacheSize: 64e6 });
const loadMs = await timed(() => fill(db, csv));

const hash = createHash('sha1');
const reads = createWorkloads(n).filter(({ name }) => name in CYPHER && name !== 'triangles');
const readMs = await timed(async () => {
  for (const { name, params } of reads) {
    for (const each of params(0)) hash.update(JSON.stringify((await db.query(CYPHER[name], each)).rows));
  }
});
const closeMs = await timed(() => db.close());
console.log(
  JSON.stringify({ loadMs: loadMs + closeMs, readMs, answers: hash.digest('hex'), peakRssMb: peakRssMb() }),
);
