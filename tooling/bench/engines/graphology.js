import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { requirePeer } from '../modules.js';
import { topTen } from './_records.js';
import { PAGE_RANK } from '../workloads.js';

const { DirectedGraph } = requirePeer('graphology');
const file = (dir) => join(dir, 'graph.json');

export const notes =
  'In memory, hand-written JS, no transactions; close and open are JSON export and import. ' +
  'Its PageRank throws unless it converges, so it stops a few iterations early.';

export function load({ dir, graph }) {
  const g = new DirectedGraph();
  for (let i = 0; i < graph.nodeCount; i++) g.addNode(i, graph.node(i));
  for (let i = 0; i < graph.edgeCount; i++) {
    const { src, dst, since, weight } = graph.edge(i);
    g.addEdgeWithKey(i, src, dst, { since, weight });
  }
  return { close: () => writeFileSync(file(dir), JSON.stringify(g.export())) };
}

export function open({ dir }) {
  const g = DirectedGraph.from(JSON.parse(readFileSync(file(dir), 'utf8')));
  const ops = {
    pointLookup({ uid }) {
      const { name, age, city } = g.getNodeAttributes(uid);
      return [name, age, city];
    },
    oneHop: ({ uid }) => g.mapOutNeighbors(uid, (_, { name }) => name),
    twoHop({ uid }) {
      const seen = new Set();
      g.forEachOutNeighbor(uid, (b) => g.forEachOutNeighbor(b, (c) => seen.add(c)));
      return seen.size;
    },
    threeHop({ uid }) {
      const seen = new Set([String(uid)]);
      let frontier = [...seen];
      for (let hop = 0; hop < 3; hop++) {
        const next = [];
        const visit = (node) => {
          if (seen.has(node)) return;
          seen.add(node);
          next.push(node);
        };
        for (const node of frontier) g.forEachOutNeighbor(node, visit);
        frontier = next;
      }
      return seen.size - 1;
    },
    groupByCity({ minAge }) {
      const groups = new Map();
      g.forEachNode((_, { age, city }) => {
        if (age <= minAge) return;
        let group = groups.get(city);
        if (!group) groups.set(city, (group = { count: 0, sum: 0 }));
        group.count++;
        group.sum += age;
      });
      return [...groups]
        .map(([city, { count, sum }]) => [city, count, sum / count])
        .sort(([a], [b]) => (a < b ? -1 : 1));
    },
    topInDegree() {
      const top = topTen();
      g.forEachNode((node, { uid }) => top.add(uid, g.inDegree(node)));
      return top.best;
    },
    shortestPath({ src, dst }) {
      const path = shortestPaths().bidirectional(g, src, dst);
      return path && path.length - 1;
    },
    pageRank() {
      const ranks = requirePeer('graphology-metrics/centrality/pagerank')(g, {
        alpha: PAGE_RANK.damping,
        maxIterations: PAGE_RANK.iterations,
        tolerance: 1e-8 / g.order,
        getEdgeWeight: null,
      });
      const top = topTen();
      for (const node in ranks) top.add(Number(node), ranks[node]);
      return top.best.map(([uid]) => uid);
    },
    wcc() {
      const sizes = [];
      requirePeer('graphology-components').forEachConnectedComponentOrder(g, (size) => sizes.push(size));
      return [sizes.length, sizes.reduce((a, b) => Math.max(a, b))];
    },
    insertNoFsync: (person) => g.addNode(person.uid, person),
    triangles() {
      let count = 0;
      g.forEachNode((a, { uid }) => {
        const closing = new Set(g.filterInNeighbors(a, (_, c) => c.uid > uid));
        if (closing.size === 0) return;
        g.forEachOutNeighbor(a, (b, attributes) => {
          if (attributes.uid > uid) for (const c of g.outNeighbors(b)) if (closing.has(c)) count++;
        });
      });
      return count;
    },
  };
  return { ops, close() {} };
}

let shortestPathModule; // loaded on first use, to keep it out of the cold start
const shortestPaths = () => (shortestPathModule ??= requirePeer('graphology-shortest-path/unweighted'));
