import { spell } from '../constraints/violation.js';
import { type Unnamed, withConstraint, withIndex } from './named.js';
import type { ConstraintData, IndexData, SchemaData } from './schema-data.js';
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

/** Names what {@link merged} has added, for a message. */
export function describeAdditions(stored: SchemaData, complete: SchemaData): string {
  const added = <T>(old: readonly T[], all: readonly T[]): T[] => all.filter((item) => !old.includes(item));
  return [
    ...added(stored.types, complete.types).map(
      ({ label }) => `the type ${spell(label)} or some of its properties`,
    ),
    ...added(stored.constraints, complete.constraints).map(({ name }) => `the constraint ${spell(name)}`),
    ...added(stored.indexes, complete.indexes).map(({ name }) => `the index ${spell(name)}`),
    ...(stored.validation === complete.validation ? [] : [`the validation mode '${complete.validation}'`]),
  ].join(', ');
}
