import { join } from 'node:path';
import { requirePeer } from '../modules.js';
import { batches } from './_records.js';
import { CYPHER, PAGE_RANK } from '../workloads.js';

const { GrafeoDB } = requirePeer('@grafeo-db/js');
const BATCH = 50_000;
const file = (dir) => join(dir, 'graph.grafeo');

export const notes =
  'File-backed with WAL (no fsync per commit, and no option for it), hash index on uid, batch-create API. Queries are async only.';

export async function load({ dir, graph }) {
  const db = GrafeoDB.create(file(dir));
  const ids = [];
  for (const nodes of batches(graph.nodeCount, BATCH, graph.node)) {
    for (const id of await db.batchCreateNodesWithProps('Person', nodes)) ids.push(id);
  }
  const edge = (i) => {
    const { src, dst, since, weight } = graph.edge(i);
    return { src: ids[src], dst: ids[dst], type: 'KNOWS', properties: { since, weight } };
  };
  for (const edges of batches(graph.edgeCount, BATCH, edge)) await db.batchCreateEdges(edges);
  await db.executeCypher('CREATE INDEX person_uid FOR (p:Person) ON (p.uid)');
  return { close: () => db.close() };
}

export function open({ dir }) {
  const db = GrafeoDB.open(file(dir));
  const query =
    (text, shape = (rows) => rows) =>
    async (params) =>
      shape((await db.executeCypher(text, params)).rows());
  const scalar = (rows) => rows[0]?.[0] ?? null;
  const uidOf = (id) => db.getNode(id).get('uid');
  const ops = {
    pointLookup: query(CYPHER.pointLookup, (rows) => rows[0]),
    oneHop: query(CYPHER.oneHop, (rows) => rows.map(([name]) => name)),
    twoHop: query(CYPHER.twoHop, scalar),
    threeHop: query(CYPHER.threeHop, scalar),
    groupByCity: query(CYPHER.groupByCity),
    // Faster than the reference Cypher. Node ids are in uid order, so ties break alike.
    topInDegree: query(
      'CALL grafeo.degree_centrality() YIELD node_id, in_degree RETURN node_id, in_degree ORDER BY in_degree DESC, node_id LIMIT 10',
      (rows) => rows.map(([id, degree]) => [uidOf(id), degree]),
    ),
    shortestPath: query(
      'MATCH (a:Person {uid: $src}), (b:Person {uid: $dst}) MATCH p = shortestPath((a)-[:KNOWS*]->(b)) RETURN length(p)',
      scalar,
    ),
    pageRank: query(
      `CALL grafeo.pagerank({damping: ${PAGE_RANK.damping}, max_iterations: ${PAGE_RANK.iterations}, tolerance: 0.0})
       YIELD node_id, score RETURN node_id, score ORDER BY score DESC LIMIT 10`,
      (rows) => rows.map(([id]) => uidOf(id)),
    ),
    wcc: query(
      'CALL grafeo.connected_components() YIELD component_id WITH component_id, count(*) AS n RETURN count(*), max(n)',
      (rows) => rows[0],
    ),
    insertNoFsync: (person) => db.createNode(['Person'], person),
    // Written as one chain, the pattern is ~25x slower (with WHERE) or panics (without).
    triangles: query(
      'MATCH (a)-[:KNOWS]->(b), (b)-[:KNOWS]->(c), (c)-[:KNOWS]->(a) RETURN count(*) / 3',
      scalar,
    ),
  };
  return { ops, close: () => db.close() };
}
