// Edgewise through its public API, on the reference Cypher with no hints and default options.
import { importProduct } from '../modules.js';
import { CYPHER, PAGE_RANK } from '../workloads.js';

const edgewise = await importProduct('edgewise');

export async function fill(db, csv) {
  const { importFiles } = await importProduct('edgewise/io');
  await importFiles(db, [
    { path: csv.nodes, label: 'Person', key: 'uid' },
    { path: csv.edges, label: 'KNOWS', source: 'src', target: 'dst' },
  ]);
}

/** `urlOf(dir)` names the store. One that is not `persistent` is filled again on each open. */
export function createAdapter(urlOf, { persistent }) {
  async function load({ dir, csv }) {
    const db = await edgewise.open(urlOf(dir));
    await fill(db, csv);
    return db;
  }

  async function open({ dir, csv }) {
    const db = await edgewise.open(urlOf(dir));
    if (!persistent) await fill(db, csv);
    const query =
      (text, shape = (rows) => rows) =>
      async (params) =>
        shape((await db.query(text, params)).rows.map(Object.values));
    const scalar = (rows) => rows[0]?.[0] ?? null;
    const column = (rows) => rows.map((row) => row[0]);
    const ops = {
      pointLookup: query(CYPHER.pointLookup, (rows) => rows[0]),
      oneHop: query(CYPHER.oneHop, column),
      twoHop: query(CYPHER.twoHop, scalar),
      threeHop: query(CYPHER.threeHop, scalar),
      groupByCity: query(CYPHER.groupByCity),
      topInDegree: query(CYPHER.topInDegree),
      shortestPath: query(CYPHER.shortestPath, scalar),
      triangles: query(CYPHER.triangles, scalar),
      pageRank: query(
        `CALL algo.pageRank({damping: ${PAGE_RANK.damping}, iterations: ${PAGE_RANK.iterations}, tolerance: 0})
         YIELD node, value RETURN node.uid ORDER BY value DESC LIMIT 10`,
        column,
      ),
      wcc: query(
        'CALL algo.weaklyConnectedComponents({}) YIELD value WITH value, count(*) AS n RETURN count(*), max(n)',
        (rows) => rows[0],
      ),
      [persistent ? 'insertFsync' : 'insertNoFsync']: query(CYPHER.insert),
    };
    return { ops, close: () => db.close() };
  }

  return { load, open };
}
