// The benchmark's two procedure calls: cold, when they read the graph into a projection first, and warm.
import { generateGraph, writeCsv } from '../graph.js';
import { timed, timeEach } from '../statistics.js';
import { BACKENDS, N, time, urlOf } from './_stores.js';

const CALLS = {
  PageRank: `CALL algo.pageRank({damping: 0.85, iterations: 20, tolerance: 0})
    YIELD node, value RETURN node.uid ORDER BY value DESC LIMIT 10`,
  components:
    'CALL algo.weaklyConnectedComponents({}) YIELD value WITH value, count(*) AS n RETURN count(*), max(n)',
};

export default async function ({ edgewise, folder }) {
  const { open } = await edgewise();
  const { importFiles } = await edgewise('io');
  const { releaseProjections } = await edgewise('algorithms');
  const csv = writeCsv(generateGraph(N), folder);
  const figures = [];
  for (const backend of BACKENDS) {
    const db = await open(urlOf(backend, folder, 'algorithms'));
    await importFiles(db, [
      { path: csv.nodes, label: 'Person', key: 'uid' },
      { path: csv.edges, label: 'KNOWS', source: 'src', target: 'dst' },
    ]);
    for (const [name, text] of Object.entries(CALLS)) {
      releaseProjections(db);
      const cold = await timed(() => db.query(text));
      const [warm] = await timeEach([() => db.query(text)], { calls: 10 });
      figures.push(
        time(`${backend}: ${name} on ${N} vertices, cold, with the projection`, cold),
        time(`${backend}: ${name}, warm`, warm),
      );
    }
    await db.close();
  }
  return figures;
}
