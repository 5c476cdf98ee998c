// The baseline: hand-written SQL on node and edge tables with covering indexes.
import { join } from 'node:path';
import { requirePeer } from '../modules.js';
import { topTen } from './_records.js';
import { PAGE_RANK } from '../workloads.js';

const Database = requirePeer('better-sqlite3');
const ROWS_PER_INSERT = 100;

export const notes =
  'WAL; synchronous=FULL (insertFsync) or NORMAL (insertNoFsync). Shortest path is a bidirectional BFS in JS ' +
  'over prepared statements; PageRank and WCC read all edges (timed) and compute in JS.';

function connect(dir) {
  const db = new Database(join(dir, 'graph.sqlite'));
  db.exec(
    'PRAGMA synchronous = FULL; PRAGMA cache_size = -262144; PRAGMA mmap_size = 1073741824; PRAGMA temp_store = MEMORY',
  );
  return db;
}

function insertAll(db, table, count, record) {
  const tuple = `(${Object.keys(record(0)).fill('?')})`;
  const prepare = (rows) => db.prepare(`INSERT INTO ${table} VALUES ${Array(rows).fill(tuple)}`);
  const full = prepare(ROWS_PER_INSERT);
  for (let start = 0; start < count; start += ROWS_PER_INSERT) {
    const rows = Math.min(ROWS_PER_INSERT, count - start);
    const values = [];
    for (let i = 0; i < rows; i++) values.push(...Object.values(record(start + i)));
    (rows === ROWS_PER_INSERT ? full : prepare(rows)).run(values);
  }
}

export function load({ dir, graph }) {
  const db = connect(dir);
  db.transaction(() => {
    db.exec(`CREATE TABLE person (uid INTEGER PRIMARY KEY, name TEXT, age INTEGER, city TEXT);
             CREATE TABLE knows (src INTEGER NOT NULL, dst INTEGER NOT NULL, since INTEGER, weight REAL)`);
    insertAll(db, 'person', graph.nodeCount, graph.node);
    insertAll(db, 'knows', graph.edgeCount, graph.edge);
    db.exec(`CREATE INDEX knows_out ON knows (src, dst);
             CREATE INDEX knows_in ON knows (dst, src);
             CREATE INDEX person_city ON person (city, age);
             ANALYZE`);
  })();
  db.pragma('journal_mode = WAL');
  return { close: () => db.close() };
}

export function open({ dir }) {
  const db = connect(dir);
  const rows = (sql) => db.prepare(sql).raw();
  const values = (sql) => db.prepare(sql).pluck();
  const sql = {
    person: rows('SELECT name, age, city FROM person WHERE uid = ?'),
    oneHop: values('SELECT name FROM knows JOIN person ON uid = dst WHERE src = ?'),
    twoHop: values('SELECT count(DISTINCT b.dst) FROM knows a JOIN knows b ON b.src = a.dst WHERE a.src = ?'),
    threeHop: values(`
      WITH h1 AS (SELECT dst FROM knows WHERE src = $uid),
           h2 AS (SELECT dst FROM knows WHERE src IN h1)
      SELECT count(DISTINCT dst) FROM knows
      WHERE src IN (SELECT $uid UNION ALL SELECT dst FROM h1 UNION ALL SELECT dst FROM h2) AND dst <> $uid`),
    groupByCity: rows(
      'SELECT city, count(*), avg(age) FROM person WHERE age > ? GROUP BY city ORDER BY city',
    ),
    topInDegree: rows('SELECT dst, count(*) AS n FROM knows GROUP BY dst ORDER BY n DESC, dst LIMIT 10'),
    triangles: values(`
      SELECT count(*) FROM knows a
      CROSS JOIN knows b ON b.src = a.dst AND b.dst > a.src
      CROSS JOIN knows c INDEXED BY knows_in ON c.dst = a.src AND c.src = b.dst
      WHERE a.dst > a.src`),
    targets: values('SELECT dst FROM knows WHERE src = ?'),
    sources: values('SELECT src FROM knows WHERE dst = ?'),
    // One JSON array per node crosses into JS much faster than one row per edge.
    adjacency: values(
      'SELECT (SELECT json_group_array(dst) FROM knows WHERE src = uid) FROM person ORDER BY uid',
    ),
    insert: db.prepare('INSERT INTO person VALUES ($uid, $name, $age, $city)'),
  };
  const adjacency = () => sql.adjacency.all().map((json) => JSON.parse(json));
  let synchronous;
  const insertWith = (level) => (person) => {
    if (synchronous !== level) db.pragma(`synchronous = ${(synchronous = level)}`);
    sql.insert.run(person);
  };
  const ops = {
    pointLookup: ({ uid }) => sql.person.get(uid),
    oneHop: ({ uid }) => sql.oneHop.all(uid),
    twoHop: ({ uid }) => sql.twoHop.get(uid),
    threeHop: (params) => sql.threeHop.get(params),
    groupByCity: ({ minAge }) => sql.groupByCity.all(minAge),
    topInDegree: () => sql.topInDegree.all(),
    shortestPath: ({ src, dst }) => distance(search(src, sql.targets), search(dst, sql.sources)),
    pageRank: () => pageRank(adjacency()),
    wcc: () => components(adjacency()),
    insertFsync: insertWith('FULL'),
    insertNoFsync: insertWith('NORMAL'),
    triangles: () => sql.triangles.get(),
  };
  return { ops, close: () => db.close() };
}

const search = (start, neighbours) => ({ neighbours, frontier: [start], seen: new Set([start]) });

function distance(forward, backward) {
  for (let hops = 1; forward.frontier.length && backward.frontier.length; hops++) {
    const [near, far] =
      forward.frontier.length <= backward.frontier.length ? [forward, backward] : [backward, forward];
    const next = [];
    for (const node of near.frontier) {
      for (const other of near.neighbours.all(node)) {
        if (far.seen.has(other)) return hops;
        if (near.seen.has(other)) continue;
        near.seen.add(other);
        next.push(other);
      }
    }
    near.frontier = next;
  }
  return null;
}

function pageRank(adjacency) {
  const { damping, iterations } = PAGE_RANK;
  const n = adjacency.length;
  let rank = new Float64Array(n).fill(1 / n);
  for (let i = 0; i < iterations; i++) {
    const next = new Float64Array(n);
    let dangling = 0;
    for (let node = 0; node < n; node++) {
      const targets = adjacency[node];
      if (targets.length === 0) dangling += rank[node];
      const share = rank[node] / targets.length;
      for (let j = 0; j < targets.length; j++) next[targets[j]] += share;
    }
    for (let node = 0; node < n; node++)
      next[node] = (1 - damping) / n + damping * (next[node] + dangling / n);
    rank = next;
  }
  const top = topTen();
  rank.forEach((score, uid) => top.add(uid, score));
  return top.best.map(([uid]) => uid);
}

function components(adjacency) {
  const parent = Int32Array.from(adjacency, (_, node) => node);
  const find = (node) => {
    while (parent[node] !== node) node = parent[node] = parent[parent[node]];
    return node;
  };
  adjacency.forEach((targets, node) => {
    for (const target of targets) parent[find(target)] = find(node);
  });
  const sizes = new Int32Array(parent.length);
  for (let node = 0; node < parent.length; node++) sizes[find(node)]++;
  return [sizes.filter(Boolean).length, sizes.reduce((a, b) => Math.max(a, b))];
}
