import { DirectedGraph, MultiDirectedGraph, UndirectedGraph } from 'graphology';
import { connectedComponents, stronglyConnectedComponents } from 'graphology-components';
import centrality from 'graphology-metrics/centrality/index.js';
import { describe, expect, test } from 'vitest';
import { graphOf, type Link, randomLinks, upTo } from '../test/graphs.js';
import * as algo from './index.js';

const IDS = upTo(24);
const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);

function expectClose(values: algo.VertexValues, expected: (id: number) => number, digits = 6) {
  for (const id of IDS) expect(values.get(id)).toBeCloseTo(expected(id), digits);
}

/** By Floyd and Warshall. */
function distances(links: Link[], isWeighted: boolean) {
  const cost = [0, ...IDS].map((from) => [0, ...IDS].map((to) => (from === to ? 0 : Infinity)));
  for (const [from, to, w] of links) cost[from][to] = Math.min(cost[from][to], isWeighted ? w! : 1);
  for (const via of IDS)
    for (const a of IDS) for (const b of IDS) cost[a][b] = Math.min(cost[a][b], cost[a][via] + cost[via][b]);
  return cost;
}

describe.each([1, 2, 3, 4, 5, 6])('on random graph %i', (seed) => {
  const links = randomLinks(seed, IDS.length, 14 * seed);
  const back = links.map(([from, to, w]): Link => [to, from, w]);
  const followed = { out: links, in: back, both: [...links, ...back] };
  const directions = ['out', 'in', 'both'] as const;
  const neighbors = (id: number, edges: Link[]) => [
    ...new Set(edges.filter(([from, to]) => from === id && to !== id).map(([, to]) => to)),
  ];

  function simple<G extends DirectedGraph>(graph: G, edges: Link[]) {
    for (const id of IDS) graph.addNode(id);
    for (const [from, to, w] of edges) {
      if (from !== to)
        graph.updateEdge(from, to, ({ weight = Infinity }) => ({ weight: Math.min(weight, w!) }));
    }
    return graph;
  }

  test.each(directions)('centralities agree with graphology, going %s', async (direction) => {
    const db = await graphOf(IDS, links);
    const edges = followed[direction];
    const multi = new MultiDirectedGraph();
    for (const id of IDS) multi.addNode(id);
    for (const [from, to, weight] of edges) multi.addEdge(from, to, { weight });
    const summed = new DirectedGraph();
    for (const id of IDS) summed.addNode(id);
    for (const [from, to, w] of edges)
      summed.updateEdge(from, to, ({ weight = 0 }) => ({ weight: weight + w! }));
    const ranks = centrality.pagerank(summed, {
      getEdgeWeight: 'weight',
      tolerance: 1e-12,
      maxIterations: 999,
    });
    expectClose(await algo.pageRank(db, { direction, weight: 'w' }), (id) => ranks[id]);
    expectClose(await algo.degreeCentrality(db, { direction }), (id) => multi.outDegree(id));

    const graph = simple(direction === 'both' ? new UndirectedGraph() : new DirectedGraph(), edges);
    for (const weight of ['w', undefined]) {
      for (const normalized of [true, false]) {
        const theirs = centrality.betweenness(graph, { normalized, getEdgeWeight: weight ? 'weight' : null });
        expectClose(
          await algo.betweennessCentrality(db, { direction, weight, normalized }),
          (id) => theirs[id],
        );
      }
    }
  });

  test('personalised ranks and eigenvectors solve their equations', async () => {
    const db = await graphOf(IDS, links);
    const ranks = await algo.pageRank(db, { sources: [1, 2], iterations: 500 });
    const degree = (id: number) => links.filter(([from]) => from === id).length;
    const restarting = 0.15 + 0.85 * sum(IDS.filter((id) => degree(id) === 0).map((id) => ranks.get(id)!));
    const received = (id: number) =>
      sum(links.filter(([, to]) => to === id).map(([from]) => ranks.get(from)! / degree(from)));
    expectClose(ranks, (id) => 0.85 * received(id) + (id <= 2 ? restarting / 2 : 0));

    const scores = await algo.eigenvectorCentrality(db, { direction: 'both', weight: 'w', iterations: 5000 });
    const product = IDS.map((id) =>
      sum(followed.both.filter(([, to]) => to === id).map(([from, , w]) => w! * scores.get(from)!)),
    );
    expectClose(scores, (id) => product[id - 1] / Math.hypot(...product));
  });

  test.each(directions)('searches agree with all distances, going %s', async (direction) => {
    const db = await graphOf(IDS, links);
    await db.query('MATCH (v) SET v.latitude = id(v) * 37 % 90, v.longitude = id(v) * 101 % 360 - 180');
    const [hops, cost] = [false, true].map((isWeighted) => distances(followed[direction], isWeighted));
    const within = (row: number[], most = 1e9) =>
      new Map(IDS.filter((id) => row[id] <= most).map((id) => [id, row[id]]));
    const weighted = { direction, weight: 'w' };
    const pairs = [];
    for await (const pair of algo.allPairsShortestPaths(db, weighted)) pairs.push(pair);
    expect(pairs.map((pair) => pair.cost)).toEqual(pairs.map(({ source, target }) => cost[source][target]));
    expect(pairs).toHaveLength(sum(IDS.map((id) => within(cost[id]).size - 1)));
    expectClose(
      await algo.closenessCentrality(db, weighted),
      (id) => (within(cost[id]).size - 1) / sum([...within(cost[id]).values()]) || 0,
    );

    for (const source of IDS) {
      expect(new Map(await algo.bfs(db, { source, direction }))).toEqual(within(hops[source]));
      expect(new Map(await algo.dijkstra(db, { source, ...weighted, maxCost: 9 }))).toEqual(
        within(cost[source], 9),
      );
      const near = await algo.kHopNeighborhood(db, { source, direction, hops: 2 });
      expect(new Map([[source, 0], ...near])).toEqual(within(hops[source], 2));
      expect(near.get(source)).toBeUndefined();
      const target = IDS[(source * 7) % IDS.length];
      expect(!!(await algo.anyPath(db, { source, target, direction, maxDepth: 2 }))).toBe(
        hops[source][target] <= 2,
      );
      for (const find of [algo.shortestPath, algo.aStar]) {
        const route = await find(db, { source, target, ...weighted });
        expect(route?.cost ?? Infinity).toBe(cost[source][target]);
        if (!route) continue;
        expect(sum(route.edges.map((id) => links[id - 1][2]!))).toBe(route.cost);
        route.edges.forEach((id, i) =>
          expect(links[id - 1].slice(0, 2).sort()).toEqual(route.vertices.slice(i, i + 2).sort()),
        );
      }
    }
  });

  test('depth-first order, components and topological order', async () => {
    const db = await graphOf(IDS, links);
    const depths = new Map<number, number>();
    const visit = (id: number, depth: number) => {
      depths.set(id, depth);
      for (const next of neighbors(id, links).sort((a, b) => a - b))
        if (!depths.has(next)) visit(next, depth + 1);
    };
    visit(links[0][0], 0);
    expect([...(await algo.dfs(db, { source: links[0][0] }))]).toEqual([...depths]);

    const graph = simple(new DirectedGraph(), links);
    const lowestIn = (groups: string[][]) => (id: number) =>
      Math.min(...groups.find((group) => group.includes(`${id}`))!.map(Number));
    expectClose(await algo.weaklyConnectedComponents(db), lowestIn(connectedComponents(graph)));
    expectClose(await algo.stronglyConnectedComponents(db), lowestIn(stronglyConnectedComponents(graph)));

    const falling = links.filter(([from, to]) => from > to);
    const order = await algo.topologicalSort(await graphOf(IDS, falling));
    expect(order.toSorted((a, b) => a - b)).toEqual(IDS);
    for (const [from, to] of falling) expect(order.indexOf(from)).toBeLessThan(order.indexOf(to));
  });

  test('triangles, similarity and triples agree with brute force', async () => {
    const db = await graphOf(IDS, links);
    const around = (id: number) => neighbors(id, followed.both);
    const corners = (id: number) =>
      sum(around(id).map((a) => around(a).filter((b) => around(id).includes(b)).length)) / 2;
    expectClose(await algo.triangleCount(db), corners);
    expectClose(
      await algo.clusteringCoefficient(db),
      (id) => (2 * corners(id)) / (around(id).length * (around(id).length - 1)) || 0,
    );

    const jaccard = (a: number, b: number) => {
      const [left, right] = [neighbors(a, links), neighbors(b, links)];
      return left.filter((id) => right.includes(id)).length / new Set([...left, ...right]).size || 0;
    };
    const alike = IDS.flatMap((source) =>
      IDS.map((target) => ({ source, target, similarity: jaccard(source, target) }))
        .filter(({ target, similarity }) => target !== source && similarity > 0)
        .sort((a, b) => b.similarity - a.similarity)
        .slice(0, 3),
    );
    expect(await algo.kNearestNeighbors(db, { k: 3 })).toEqual(alike);
    for (const source of IDS)
      expect(await algo.jaccardSimilarity(db, { source, target: 3 })).toBe(jaccard(source, 3));

    const triples = links
      .map(([source, target], i) => ({ source, edge: i + 1, target }))
      .sort((a, b) => a.source - b.source || a.target - b.target);
    expect(await algo.matchTriples(db, { sourceLabel: 'V', edgeLabel: 'E', targetLabel: 'V' })).toEqual(
      triples,
    );
    const sized = triples.map((triple) => {
      const ends = [triple.source, triple.target];
      return { ...triple, size: new Set(ends.flatMap(around).filter((id) => !ends.includes(id))).size };
    });
    expect(await algo.rankTriples(db, { limit: 5 })).toEqual(
      sized.sort((a, b) => b.size - a.size).slice(0, 5),
    );
  });

  test("Leiden's communities are connected, and follow the seed and the resolution", async () => {
    const [ids, many] = [upTo(500), randomLinks(seed, 500, 400 * seed)];
    const db = await graphOf(ids, many);
    const found = await algo.leiden(db, { seed, weight: 'w' });
    const inner = await graphOf(
      ids,
      many.filter(([from, to]) => found.get(from) === found.get(to)),
    );
    expect([...(await algo.weaklyConnectedComponents(inner))]).toEqual([...found]);
    expect([...(await algo.leiden(db, { seed, weight: 'w' }))]).toEqual([...found]);
    expect((await algo.leiden(db, { seed, weight: 'w', resolution: 8 })).count).toBeGreaterThan(found.count);
    expect(found.modularity).toBeGreaterThan(0.97 * (await algo.louvain(db, { weight: 'w' })).modularity);
  });
});
