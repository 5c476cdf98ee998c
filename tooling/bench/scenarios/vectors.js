// A vector index must find what an exact scan finds, in little more time than usearch on its own takes.
import { createRequire } from 'node:module';
import { createRandom } from '../graph.js';
import { timed, timeEach } from '../statistics.js';
import { BACKENDS, N, ratio, time, urlOf } from './_stores.js';

const DIMENSIONS = 128;
const CLUSTERS = 100;
const QUERIES = 200;
const K = 10;
const SETTINGS = { connections: 16, buildBeamWidth: 128, beamWidth: 64 };

/** Draws vectors from normal clusters, whose centres are spread twice as widely as their members. */
function clustered(random) {
  const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const centres = Array.from({ length: CLUSTERS }, () =>
    new Float32Array(DIMENSIONS).map(() => 2 * normal()),
  );
  return () => centres[Math.floor(random() * CLUSTERS)].map((coordinate) => coordinate + normal());
}

function recall(found, truth) {
  const hits = found.flatMap((keys, query) => keys.filter((key) => truth[query].includes(key)));
  return hits.length / (K * truth.length);
}

function bareIndex(usearch, vectors) {
  const index = new usearch.Index({
    dimensions: DIMENSIONS,
    metric: 'l2sq',
    connectivity: SETTINGS.connections,
    expansion_add: SETTINGS.buildBeamWidth,
    expansion_search: SETTINGS.beamWidth,
  });
  index.add([...vectors.keys()], vectors);
  return index;
}

export default async function ({ edgewise, folder }) {
  const { open } = await edgewise();
  const { createVectorIndex, vectorSearch } = await edgewise('search');
  const usearch = createRequire(import.meta.url)('usearch');
  const draw = clustered(createRandom(1));
  const vectors = Array.from({ length: N }, draw);
  const queries = Array.from({ length: QUERIES }, draw);
  const exact = usearch.exactSearch(vectors, queries, DIMENSIONS, K, 'l2sq');
  const truth = queries.map((_, query) => Array.from(exact.get(query).keys, Number));
  const bare = bareIndex(usearch, vectors);
  const bareFound = queries.map((query) => Array.from(bare.search(query, K, 1).keys, Number));
  const figures = [{ name: `bare usearch: recall at ${K}`, value: recall(bareFound, truth), unit: '' }];

  for (const backend of BACKENDS) {
    const url = urlOf(backend, folder, 'vectors');
    let db = await open(url);
    for (let from = 0; from < N; from += 10_000) {
      const rows = vectors.slice(from, from + 10_000).map((vector, i) => ({ key: from + i, vector }));
      await db.query('UNWIND $rows AS row CREATE (:Item {key: row.key, vector: row.vector})', { rows });
    }
    const definition = { name: 'items', label: 'Item', property: 'vector', metric: 'euclidean', ...SETTINGS };
    figures.push(
      time(`${backend}: index of ${N} vectors`, await timed(() => createVectorIndex(db, definition))),
    );
    const search = (query) => vectorSearch(db, 'items', query, { k: K });
    if (backend !== 'memory') {
      await db.close();
      db = await open(url);
      figures.push(time(`${backend}: first search after reopening`, await timed(() => search(queries[0]))));
    }

    const found = [];
    for (const query of queries) found.push((await search(query)).map(({ vertex }) => vertex.properties.key));
    // The second contender is half a round ahead, so that neither warms the processor's cache for the other.
    const [own, bareTime] = await timeEach(
      [
        (call) => search(queries[call % QUERIES]),
        (call) => bare.search(queries[(call + QUERIES / 2) % QUERIES], K, 1),
      ],
      { calls: 10 * QUERIES },
    );
    figures.push(
      {
        name: `${backend}: recall at ${K}`,
        value: recall(found, truth),
        unit: '',
        target: { atLeast: 0.95 },
      },
      time(`${backend}: a search`, own),
      ratio(`${backend}: that, to bare usearch`, own / bareTime, { atMost: 2 }),
    );
    await db.close();
  }
  return figures;
}
