// A write must not cost the reads after it their cache, nor a supernode cost its writers.
import { join } from 'node:path';
import { fill } from '../engines/_edgewise.js';
import { createRandom, generateGraph, writeCsv } from '../graph.js';
import { timeEach } from '../statistics.js';
import { CYPHER } from '../workloads.js';
import { BACKENDS, N, ratio, time, urlOf } from './_stores.js';

const LINK = 'MATCH (a:Person {uid: $src}), (b:Person {uid: $dst}) CREATE (a)-[:KNOWS {since: 2024}]->(b)';

export default async function ({ edgewise, folder }) {
  const { open } = await edgewise();
  const csv = writeCsv(generateGraph(N), join(folder, 'csv'));
  const figures = [];
  for (const backend of BACKENDS) {
    const db = await open(urlOf(backend, folder, 'mixed'));
    await fill(db, csv);
    const random = createRandom(1);
    const anyone = () => Math.floor(random() * N);
    const readers = Array.from({ length: 100 }, anyone);
    let uid = N;

    const read = (call) => db.query(CYPHER.twoHop, { uid: readers[call] });
    const writes = {
      vertex: () => db.query(CYPHER.insert, { uid: uid++, name: 'new', age: 18, city: 'city0' }),
      edge: () => db.query(LINK, { src: anyone(), dst: anyone() }),
    };
    for (const [what, write] of Object.entries(writes)) {
      const [reading] = await timeEach([read]);
      const [writing, both] = await timeEach([write, (call) => write().then(() => read(call))]);
      figures.push(
        ratio(
          `${backend}: a new ${what} and a 2-hop read in turn, to the two apart`,
          both / (reading + writing),
          { atMost: 3 },
        ),
      );
    }

    const [hub, small] = [await db.addVertex('Hub'), await db.addVertex('Hub')];
    for (let i = 0; i < 10; i++)
      await db.query('MATCH (h:Hub), (p:Person) WHERE id(h) = $id AND p.uid < $n CREATE (h)-[:HAS]->(p)', {
        id: hub.id,
        n: N,
      });
    const link =
      ({ id }) =>
      () =>
        db.addEdge(id, 1 + anyone(), 'HAS');
    const [onHub, onSmall] = await timeEach([link(hub), link(small)], { calls: 20 });
    figures.push(
      time(`${backend}: an edge on a small vertex`, onSmall),
      ratio(`${backend}: on one with ${10 * N} edges, to that`, onHub / onSmall, { atMost: 1.5 }),
    );
    await db.close();
  }
  return figures;
}
