import type { ReadableGraph } from '@edgewise/core';
import { BOOLEAN } from '@edgewise/core/internal';
import { type Algorithm, onProjection, runOn } from '../algorithm.js';
import { WEIGHTED_RULES, type WeightedOptions } from '../options.js';
import { VALUES } from '../outputs.js';
import { PathSearch } from '../paths/path-search.js';
import { ValueTable, type VertexValues } from '../vertex-values.js';

/** The options of {@link closenessCentrality}. */
export interface ClosenessOptions extends WeightedOptions {
  /** Scales each score by the share of the other vertices that are reached, so that small components score low. */
  readonly wassermanFaust?: boolean;
}

/**
 * One over the mean distance from each vertex to those that it reaches, and 0 if it reaches none. The
 * direction is `'out'` by default.
 */
export function closenessCentrality(graph: ReadableGraph, options?: ClosenessOptions): Promise<VertexValues> {
  return runOn(graph, CLOSENESS, options);
}

export const CLOSENESS: Algorithm<ClosenessOptions, ValueTable> = {
  name: 'closenessCentrality',
  rules: { ...WEIGHTED_RULES, wassermanFaust: BOOLEAN },
  output: VALUES,
  run: onProjection(async (projection, job, options) => {
    const { size } = projection;
    const search = new PathSearch(await projection.edges(options.direction ?? 'out', options), job);
    const scores = new Float64Array(size);
    for (let source = 0; source < size; source++) {
      job.advance(source / size);
      const reached = await search.run([source]);
      let total = 0;
      for (const vertex of reached) total += search.distances[vertex];
      const others = reached.length - 1;
      if (total > 0) scores[source] = (others / total) * (options.wassermanFaust ? others / (size - 1) : 1);
    }
    return new ValueTable(projection.ids, scores, 'float');
  }),
};
