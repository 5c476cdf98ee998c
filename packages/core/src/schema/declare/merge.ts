import type { ConstraintData, IndexData, SchemaData } from '../schema-data.js';
import { type Unnamed, withConstraint, withIndex } from './named.js';
import { withMergedType } from './types.js';

/** Declarations that a graph is to have, among any others. */
export interface WantedSchema extends Pick<SchemaData, 'types' | 'validation'> {
  readonly indexes: readonly Unnamed<IndexData>[];
  readonly constraints: readonly Unnamed<ConstraintData>[];
}

/** Adds what is wanted and not there yet. If that is nothing, it gives `stored` itself. */
export function merged(stored: SchemaData, wanted: WantedSchema): SchemaData {
  let data = wanted.types.reduce(withMergedType, stored);
  // Constraints come first, as one may make an index needless.
  for (const constraint of wanted.constraints) data = withConstraint(data, constraint, 'keepEqual').data;
  for (const index of wanted.indexes) data = withIndex(data, index, 'keepEqual').data;
  const { validation = data.validation } = wanted;
  return validation === data.validation ? data : { ...data, validation };
}
