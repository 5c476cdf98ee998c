import {
  describeValue,
  invalidArgument,
  type Plugin,
  type ProcedureDefinition,
  toJs,
  typeOf,
  type Value,
  type ValueList,
  type ValueMap,
  type VertexRef,
} from '@edgewise/core/internal';
import { type Algorithm, checkedOptions } from './algorithm.js';
import { BETWEENNESS } from './centrality/betweenness.js';
import { CLOSENESS } from './centrality/closeness.js';
import { DEGREE } from './centrality/degree.js';
import { EIGENVECTOR } from './centrality/eigenvector.js';
import { PAGE_RANK } from './centrality/page-rank.js';
import { LABEL_PROPAGATION } from './community/label-propagation.js';
import { LEIDEN, LOUVAIN } from './community/modularity.js';
import { STRONG_COMPONENTS } from './community/strong-components.js';
import { CLUSTERING_COEFFICIENT, TRIANGLE_COUNT } from './community/triangles.js';
import { WEAK_COMPONENTS } from './community/weak-components.js';
import { Job } from './job.js';
import type { RunOptions } from './options.js';
import { A_STAR } from './paths/a-star.js';
import { ALL_PAIRS } from './paths/all-pairs.js';
import { DFS } from './paths/depth-first.js';
import { BFS, DIJKSTRA, NEIGHBORHOOD } from './paths/reach.js';
import { ANY_PATH, SHORTEST_PATH } from './paths/route.js';
import { TOPOLOGICAL_SORT } from './paths/topological-sort.js';
import { release } from './projection/cache.js';
import { JACCARD, NEAREST_NEIGHBORS } from './similarity/jaccard.js';
import { MATCH_TRIPLES, RANK_TRIPLES } from './triples.js';

const PROCEDURES = [
  procedureOf(PAGE_RANK),
  procedureOf(DEGREE),
  procedureOf(BETWEENNESS),
  procedureOf(CLOSENESS),
  procedureOf(EIGENVECTOR),
  procedureOf(LABEL_PROPAGATION),
  procedureOf(LOUVAIN),
  procedureOf(LEIDEN),
  procedureOf(WEAK_COMPONENTS),
  procedureOf(STRONG_COMPONENTS),
  procedureOf(TRIANGLE_COUNT),
  procedureOf(CLUSTERING_COEFFICIENT),
  procedureOf(BFS),
  procedureOf(DFS),
  procedureOf(NEIGHBORHOOD),
  procedureOf(ANY_PATH),
  procedureOf(DIJKSTRA),
  procedureOf(SHORTEST_PATH),
  procedureOf(A_STAR),
  procedureOf(ALL_PAIRS),
  procedureOf(TOPOLOGICAL_SORT),
  procedureOf(JACCARD),
  procedureOf(NEAREST_NEIGHBORS),
  procedureOf(MATCH_TRIPLES),
  procedureOf(RANK_TRIPLES),
];

const RELEASE: ProcedureDefinition = {
  name: 'algo.releaseProjections',
  inputs: [],
  outputs: [{ name: 'released', type: ['integer'] }],
  run: (_, { graphKey }) => [[[release(graphKey)]]],
};

/**
 * The plug-in that offers each algorithm as a procedure, `algo.<name>`. `open` adds it by itself, and the
 * functions need no plug-in.
 *
 * @example
 * ```ts
 * const db = await Graph.open(memory(), { plugins: [algorithmsPlugin()] });
 * ```
 */
export function algorithmsPlugin(): Plugin {
  return { name: 'algorithms', procedures: [...PROCEDURES, RELEASE] };
}

function procedureOf<Options extends RunOptions, Result>(
  algorithm: Algorithm<Options, Result>,
): ProcedureDefinition {
  return {
    name: `algo.${algorithm.name}`,
    inputs: [{ name: 'options', type: ['map'], default: new Map() }],
    outputs: algorithm.output.fields,
    async *run([given], context) {
      const entries = [...((given as ValueMap | null) ?? [])].map(([key, value]) => [
        key,
        optionOf(value) ?? undefined,
      ]);
      const options = checkedOptions(algorithm, Object.fromEntries(entries));
      const { reader, graphKey } = context;
      const result = await algorithm.run({ reader, graphKey, job: new Job(() => context.pause()) }, options);
      yield* algorithm.output.batches(result);
    },
  };
}

/** A node stands for its id. */
function optionOf(value: Value): unknown {
  switch (typeOf(value)) {
    case 'vertex':
      return (value as VertexRef).id;
    case 'list':
      return (value as ValueList).map(optionOf);
    case 'map':
      return new Map(Array.from(value as ValueMap, ([key, item]) => [key, optionOf(item)]));
    case 'edge':
    case 'path':
      throw invalidArgument(`No option of an algorithm takes ${describeValue(value)}`);
    default:
      return toJs(value, 'number');
  }
}
