// Shared by Kuzu and its fork Ladybug, which have the same API and dialect.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { CYPHER, PAGE_RANK } from '../workloads.js';

// Where the reference Cypher is unsupported or clearly slower.
const SHARED_QUERIES = {
  ...CYPHER,
  twoHop: 'MATCH (a:Person {uid: $uid})-[:KNOWS]->()-[:KNOWS]->(c) RETURN count(DISTINCT id(c))',
  threeHop: 'MATCH (a:Person {uid: $uid})-[:KNOWS* SHORTEST 1..3]->(c) RETURN count(*)',
  topInDegree:
    'MATCH (b:Person)<-[:KNOWS]-() RETURN b.uid AS uid, count(*) AS n ORDER BY n DESC, uid LIMIT 10',
  shortestPath:
    'MATCH (a:Person {uid: $src})-[r:KNOWS* SHORTEST 1..15]->(b:Person {uid: $dst}) RETURN length(r)',
  // The hint forces the worst-case optimal join, which the planner does not pick by itself.
  triangles: `MATCH (a:Person)-[e1:KNOWS]->(b:Person)-[e2:KNOWS]->(c:Person)-[e3:KNOWS]->(a)
    HINT (((a JOIN e1) JOIN b) MULTI_JOIN e2 MULTI_JOIN e3) JOIN c RETURN count(*) / 3`,
  pageRank: `CALL page_rank('G', dampingFactor := ${PAGE_RANK.damping}, maxIterations := ${PAGE_RANK.iterations}, tolerance := 0.0)
    RETURN node.uid ORDER BY rank DESC LIMIT 10`,
  wcc: "CALL weakly_connected_components('G') WITH group_id, count(*) AS n RETURN count(*), max(n)",
};

const ALL_CORES = availableParallelism();

function rowsOf(result) {
  const rows = result.getAllSync().map(Object.values);
  result.close();
  return rows;
}

export function createAdapter({ Database, Connection }, { hasAlgorithms, overrides }) {
  const queries = { ...SHARED_QUERIES, ...overrides };

  function connect(dir) {
    const db = new Database(join(dir, 'graph.db'));
    const connection = new Connection(db);
    let currentThreads;
    const withThreads = (threads) => {
      if (threads !== currentThreads) connection.setMaxNumThreadForExec((currentThreads = threads));
      return connection;
    };
    return {
      query: (text) => rowsOf(withThreads(ALL_CORES).querySync(text)),
      /** Prepares on first use, so that a cold start pays for one statement only. */
      prepare(text, threads, shape = (rows) => rows) {
        let statement;
        return (params) => {
          statement ??= connection.prepareSync(text);
          return shape(rowsOf(withThreads(threads).executeSync(statement, params)));
        };
      },
      close() {
        connection.closeSync();
        db.closeSync();
      },
    };
  }

  function load({ dir, csv }) {
    const { query, close } = connect(dir);
    query('CREATE NODE TABLE Person(uid INT64 PRIMARY KEY, name STRING, age INT64, city STRING)');
    query('CREATE REL TABLE KNOWS(FROM Person TO Person, since INT64, weight DOUBLE)');
    query(`COPY Person FROM ${JSON.stringify(csv.nodes)} (header = true)`);
    query(`COPY KNOWS FROM ${JSON.stringify(csv.edges)} (header = true)`);
    return { close };
  }

  function open({ dir }) {
    const { query, prepare, close } = connect(dir);
    const scalar = (rows) => rows[0]?.[0] ?? null;
    const column = (rows) => rows.map((row) => row[0]);
    // Queries that touch few nodes run faster on one thread.
    const ops = {
      pointLookup: prepare(queries.pointLookup, 1, (rows) => rows[0]),
      oneHop: prepare(queries.oneHop, 1, column),
      twoHop: prepare(queries.twoHop, 1, scalar),
      threeHop: prepare(queries.threeHop, 1, scalar),
      groupByCity: prepare(queries.groupByCity, ALL_CORES),
      topInDegree: prepare(queries.topInDegree, ALL_CORES),
      shortestPath: prepare(queries.shortestPath, ALL_CORES, scalar),
      insertFsync: prepare(queries.insert, 1),
      triangles: prepare(queries.triangles, ALL_CORES, scalar),
    };
    if (hasAlgorithms) {
      let projected;
      const onProjection = (text) => {
        projected ??= query("CALL project_graph('G', ['Person'], ['KNOWS'])");
        return query(text);
      };
      ops.pageRank = () => column(onProjection(queries.pageRank));
      ops.wcc = () => onProjection(queries.wcc)[0];
    }
    return { ops, close };
  }

  return { load, open };
}
