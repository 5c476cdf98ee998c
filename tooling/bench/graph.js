// Seeded social graph: N Person nodes and 10N KNOWS edges.
// Usage as a script: node graph.js [N] [outDir]   (writes nodes.csv and edges.csv)
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const EDGES_PER_NODE = 10;
const MAX_DEGREE = 500; // cap on in-degree and on out-degree
const ISOLATED_SHARE = 0.01; // nodes without edges, so that WCC has more than one answer

/** mulberry32: returns a function giving floats in [0, 1). */
export function createRandom(seed) {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let t = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
}

/**
 * Chung-Lu graph with P(degree = d) ~ d^-3. The same nodes are hubs in both
 * directions. No self loops, no parallel edges; edges come in random order.
 * uids are 0..n-1. `node(uid)` and `edge(i)` build records from typed columns.
 */
export function generateGraph(n, seed = 42) {
  if (!Number.isInteger(n) || n < 100) throw new RangeError('N must be an integer of at least 100');
  const random = createRandom(seed);
  const below = (limit) => Math.floor(random() * limit);

  const age = Uint8Array.from({ length: n }, () => 18 + below(63));
  const city = Uint8Array.from({ length: n }, () => below(100));

  const uidByRank = Int32Array.from({ length: n }, (_, i) => i);
  for (let i = n - 1; i > 0; i--) {
    const j = below(i + 1);
    [uidByRank[i], uidByRank[j]] = [uidByRank[j], uidByRank[i]];
  }
  const connected = Math.floor(n * (1 - ISOLATED_SHARE));
  const skewedUid = () => uidByRank[Math.floor(random() ** 2 * connected)];

  const m = n * EDGES_PER_NODE;
  const src = new Int32Array(m);
  const dst = new Int32Array(m);
  const since = new Uint16Array(m);
  const weight = new Float64Array(m);
  const inDegree = new Uint16Array(n);
  const targets = Array.from({ length: n }, () => []);
  for (let i = 0; i < m;) {
    const a = skewedUid();
    const b = skewedUid();
    // Rejecting ever more often near the cap keeps the hubs from all tying at it.
    const fullness = Math.max(targets[a].length, inDegree[b]) / MAX_DEGREE;
    if (a === b || random() < fullness ** 2 || targets[a].includes(b)) continue;
    targets[a].push(b);
    inDegree[b]++;
    src[i] = a;
    dst[i] = b;
    since[i] = 1990 + below(35);
    weight[i++] = (1 + below(999)) / 1000;
  }

  return {
    nodeCount: n,
    edgeCount: m,
    node: (uid) => ({ uid, name: `person${uid}`, age: age[uid], city: `city${city[uid]}` }),
    edge: (i) => ({ src: src[i], dst: dst[i], since: since[i], weight: weight[i] }),
  };
}

export const csvPaths = (dir) => ({ nodes: join(dir, 'nodes.csv'), edges: join(dir, 'edges.csv') });

export function writeCsv(graph, dir) {
  const write = (path, count, record) => {
    const lines = [Object.keys(record(0)).join(',')];
    for (let i = 0; i < count; i++) lines.push(Object.values(record(i)).join(','));
    writeFileSync(path, `${lines.join('\n')}\n`);
  };
  mkdirSync(dir, { recursive: true });
  const paths = csvPaths(dir);
  write(paths.nodes, graph.nodeCount, graph.node);
  write(paths.edges, graph.edgeCount, graph.edge);
  return paths;
}

if (process.argv[1] && import.meta.url === pathToFileURL(process.argv[1]).href) {
  console.log(writeCsv(generateGraph(Number(process.argv[2] ?? 100_000)), process.argv[3] ?? '.'));
}
