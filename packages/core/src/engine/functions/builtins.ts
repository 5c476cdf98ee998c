import { AGGREGATE_FUNCTIONS } from './aggregates.js';
import { CONVERSION_FUNCTIONS } from './conversion.js';
import type { FunctionDefinition } from './definition.js';
import { GENERAL_FUNCTIONS } from './general.js';
import { GRAPH_FUNCTIONS } from './graph.js';
import { LIST_FUNCTIONS } from './lists.js';
import { MATHS_FUNCTIONS } from './maths.js';
import { SPATIAL_FUNCTIONS } from './spatial.js';
import { STATISTICS_FUNCTIONS } from './statistics.js';
import { STRING_FUNCTIONS } from './strings.js';
import { TEMPORAL_FUNCTIONS } from './temporal.js';
import { VECTOR_FUNCTIONS } from './vectors.js';

const FUNCTIONS: readonly FunctionDefinition[] = [
  ...AGGREGATE_FUNCTIONS,
  ...CONVERSION_FUNCTIONS,
  ...GENERAL_FUNCTIONS,
  ...GRAPH_FUNCTIONS,
  ...LIST_FUNCTIONS,
  ...MATHS_FUNCTIONS,
  ...SPATIAL_FUNCTIONS,
  ...STATISTICS_FUNCTIONS,
  ...STRING_FUNCTIONS,
  ...TEMPORAL_FUNCTIONS,
  ...VECTOR_FUNCTIONS,
];

/** What GQL calls some of them. */
const GQL_NAMES: ReadonlyMap<string, string> = new Map([
  ['collect', 'collect_list'],
  ['elementId', 'element_id'],
  ['length', 'path_length'],
  ['percentileCont', 'percentile_cont'],
  ['percentileDisc', 'percentile_disc'],
  ['size', 'cardinality'],
  ['stDev', 'stddev_samp'],
  ['stDevP', 'stddev_pop'],
]);

/** The functions that every graph has. */
export const BUILTIN_FUNCTIONS: readonly FunctionDefinition[] = FUNCTIONS.flatMap((definition) => {
  const name = GQL_NAMES.get(definition.name);
  return name ? [definition, { ...definition, name }] : [definition];
});
