import type { ReadableGraph } from '@edgewise/core';
import { type Algorithm, onProjection, runOn } from '../algorithm.js';
import { WEIGHTED_RULES, type WeightedOptions } from '../options.js';
import { VALUES } from '../outputs.js';
import { strengths } from '../projection/adjacency.js';
import { ValueTable, type VertexValues } from '../vertex-values.js';

/**
 * How many edges each vertex has, or the sum of their weights. The direction is `'both'` by default, in
 * which a self-loop counts twice.
 */
export function degreeCentrality(graph: ReadableGraph, options?: WeightedOptions): Promise<VertexValues> {
  return runOn(graph, DEGREE, options);
}

export const DEGREE: Algorithm<WeightedOptions, ValueTable> = {
  name: 'degreeCentrality',
  rules: WEIGHTED_RULES,
  output: VALUES,
  run: onProjection(async (projection, _, options) => {
    const edges = await projection.edges(options.direction ?? 'both', options);
    return new ValueTable(projection.ids, strengths(edges), edges.weights ? 'float' : 'integer');
  }),
};
