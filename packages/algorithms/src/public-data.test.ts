import { importFiles } from '@edgewise/io';
import { open } from '@edgewise/node';
import { UndirectedGraph } from 'graphology';
import theirLouvain from 'graphology-communities-louvain';
import { modularity } from 'graphology-metrics/graph/index.js';
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hasTestData, testData } from '../../../test/test-data.js';
import { graphOf, type Link } from '../test/graphs.js';
import { seededRandom } from './community/level.js';
import * as algo from './index.js';

const table = (path: string) =>
  readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));

/** A graph comes as files of vertices and of edges, or as one with the neighbours of each vertex. */
function readGraph(path: string, isDirected: boolean) {
  if (existsSync(`${path}.e`)) return graphOf(table(`${path}.v`).flat(), table(`${path}.e`) as Link[]);
  const rows = table(path);
  const links = rows.flatMap(([from, ...others]) => others.map((to): Link => [from, to]));
  return graphOf(
    [...new Set(rows.flat())],
    links.filter(([from, to]) => isDirected || from < to),
  );
}

const RUNS = {
  bfs: (db, direction, setting) => algo.bfs(db, { direction, source: setting('source-vertex') }),
  sssp: (db, direction, setting) =>
    algo.dijkstra(db, { direction, source: setting('source-vertex'), weight: 'w' }),
  pr: (db, direction, setting) =>
    algo.pageRank(db, {
      direction,
      damping: setting('damping-factor'),
      iterations: setting('num-iterations'),
      tolerance: 0,
    }),
  cdlp: (db, _, setting) => algo.labelPropagation(db, { iterations: setting('max-iterations') }),
  lcc: (db, direction) => algo.clusteringCoefficient(db, { direction }),
  wcc: (db) => algo.weaklyConnectedComponents(db),
} satisfies Record<
  string,
  (
    db: Awaited<ReturnType<typeof graphOf>>,
    direction: 'out' | 'both',
    setting: (name: string) => number,
  ) => Promise<algo.VertexValues>
>;

describe.skipIf(!hasTestData)('LDBC Graphalytics', () => {
  const cases = Object.entries(RUNS).flatMap(([name, run]) =>
    ['directed', 'undirected'].flatMap((kind) => {
      const [own, example] = [`${name}/${kind.replace('ected', '')}`, `example/example-${kind}`];
      return [
        { name, run, kind, graph: `test-${name}-${kind}`, input: `${own}-input`, output: `${own}-output` },
        {
          name,
          run,
          kind,
          graph: `example-${kind}`,
          input: example,
          output: `${example}-${name.toUpperCase()}`,
        },
      ];
    }),
  );

  test.each(cases)('$name on $graph', async ({ name, run, kind, graph, input, output }) => {
    const settings = readFileSync(testData('graphalytics/parameters', `${graph}.properties`), 'utf8');
    const setting = (key: string) => Number(new RegExp(`${name}\\.${key} = (.*)`).exec(settings)![1]);
    const db = await readGraph(testData('graphalytics/validation-graphs', input), kind === 'directed');
    const values = await run(db, kind === 'directed' ? 'out' : 'both', setting);
    for (const [id, expected] of table(testData('graphalytics/validation-graphs', output))) {
      if (expected > 2 ** 53) expect(values.get(id)).toBeUndefined();
      else
        expect(Math.abs(values.get(id)! - expected)).toBeLessThanOrEqual(
          name === 'lcc' ? 1e-6 : 1e-4 * expected,
        );
    }
  });
});

test.skipIf(!hasTestData)(
  'on air-routes, Louvain is as good as graphology, and A* explores less',
  async () => {
    await using db = await open();
    await importFiles(
      db,
      ['nodes', 'edges'].map((name) => testData('air-routes', `air-routes-latest-${name}.csv`)),
    );
    const part = { vertexLabel: 'airport', edgeLabel: 'route' };
    const theirs = new UndirectedGraph();
    for (const { source, target } of await algo.matchTriples(db, { edgeLabel: 'route' })) {
      theirs.updateEdge(source, target, ({ weight = 0 }) => ({ weight: weight + 1 }));
    }
    const reference = theirLouvain.detailed(theirs, { rng: seededRandom(1) }).modularity;
    for (const method of [algo.louvain, algo.leiden]) {
      const found = await method(db, part);
      expect(found.modularity).toBeGreaterThan(0.99 * reference);
      expect(found.modularity).toBeCloseTo(
        modularity(theirs, { getNodeCommunity: (id) => found.get(Number(id))! }),
        9,
      );
    }

    const { rows } = await db.query(
      "MATCH (a {code: 'AUS'}), (b {code: 'WLG'}) RETURN id(a) AS source, id(b) AS target",
    );
    const trip = { edgeLabel: 'route', weight: 'dist', ...(rows[0] as { source: number; target: number }) };
    const plain = (await algo.shortestPath(db, trip))!;
    const placed = { ...trip, latitude: 'lat', longitude: 'lon' };
    // Three routes are listed far shorter than they are, which weakens the bound that is always safe.
    const safe = (await algo.aStar(db, placed))!;
    const inMiles = (await algo.aStar(db, { ...placed, costPerKilometer: 0.62 }))!;
    expect([safe.cost, inMiles.cost]).toEqual([plain.cost, plain.cost]);
    expect(safe.explored).toBeLessThan(plain.explored);
    expect(inMiles.explored).toBeLessThan(plain.explored / 10);
  },
);
