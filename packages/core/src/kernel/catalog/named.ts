// Indexes and constraints, which share one set of names. These functions only give changed declarations.
import { SchemaError } from '../../errors/errors.js';
import { spell } from '../constraints/violation.js';
import { invalidSchema } from './check-schema.js';
import { type ConstraintData, type IndexData, isUnique, type SchemaData } from './schema-data.js';

/** A declaration that gets a name of its own accord if it has none. */
export type Unnamed<T> = Omit<T, 'name'> & { readonly name?: string };

/** The schema with a declaration, and the name under which that is found. */
export interface Added {
  readonly data: SchemaData;
  readonly name: string;
}

/**
 * What to do if a declaration conflicts with a stored one: fail, keep the stored one whatever it is, or keep it
 * if it does the same.
 */
export type OnConflict = 'fail' | 'keep' | 'keepEqual';

export function withIndex(data: SchemaData, index: Unnamed<IndexData>, onConflict: OnConflict): Added {
  const { type, kind, labels, keys, options } = index;
  const equal =
    data.indexes.find((other) =>
      same(
        [type, kind, labels, keys, options],
        [other.type, other.kind, other.labels, other.keys, other.options],
      ),
    ) ??
    data.constraints.find(
      (other) =>
        isUnique(other) && same([type, kind, labels, keys], ['range', other.kind, [other.label], other.keys]),
    );
  const conflict = conflictOf(data, 'index', index.name, equal, onConflict);
  if (conflict !== undefined) return { data, name: conflict };
  const name = index.name ?? freeName(data, [...labels, ...keys, type === 'range' ? 'index' : type]);
  return { data: { ...data, indexes: [...data.indexes, { ...index, name }] }, name };
}

export function withConstraint(
  data: SchemaData,
  constraint: Unnamed<ConstraintData>,
  onConflict: OnConflict,
): Added {
  const gist = ({ type, kind, label, keys, propertyType }: Unnamed<ConstraintData>): unknown => [
    type,
    kind,
    label,
    keys,
    propertyType,
  ];
  const equal = data.constraints.find((other) => same(gist(other), gist(constraint)));
  const conflict = conflictOf(data, 'constraint', constraint.name, equal, onConflict);
  if (conflict !== undefined) return { data, name: conflict };
  const name = constraint.name ?? freeName(data, [constraint.label, ...constraint.keys, constraint.type]);
  return { data: { ...data, constraints: [...data.constraints, { ...constraint, name }] }, name };
}

export function withoutIndex(data: SchemaData, name: string, ifExists: boolean): SchemaData {
  if (data.constraints.some((constraint) => constraint.name === name && isUnique(constraint))) {
    throw invalidSchema(
      `The index ${spell(name)} belongs to the constraint of that name. Drop the constraint`,
    );
  }
  const indexes = data.indexes.filter((index) => index.name !== name);
  if (indexes.length < data.indexes.length) return { ...data, indexes };
  if (ifExists) return data;
  throw new SchemaError('INDEX_NOT_FOUND', `There is no index ${spell(name)}${listNames(data.indexes)}`);
}

export function withoutConstraint(data: SchemaData, name: string, ifExists: boolean): SchemaData {
  const constraints = data.constraints.filter((constraint) => constraint.name !== name);
  if (constraints.length < data.constraints.length) return { ...data, constraints };
  if (ifExists) return data;
  throw new SchemaError(
    'CONSTRAINT_NOT_FOUND',
    `There is no constraint ${spell(name)}${listNames(data.constraints)}`,
  );
}

export function same(left: unknown, right: unknown): boolean {
  return JSON.stringify(left) === JSON.stringify(right);
}

/** The name of the stored declaration that is to stand for a new one, if there is one. */
function conflictOf(
  data: SchemaData,
  what: 'index' | 'constraint',
  name: string | undefined,
  equal: { readonly name: string } | undefined,
  onConflict: OnConflict,
): string | undefined {
  const holder = name === undefined ? undefined : holderOf(data, name);
  if (equal && onConflict !== 'fail') return equal.name;
  if (holder === what && onConflict === 'keep') return name;
  const code = (holder ?? what) === 'index' ? 'INDEX_EXISTS' : 'CONSTRAINT_EXISTS';
  if (name !== undefined && holder) {
    const differs = equal?.name === name ? '' : ', which is not the same as the new one';
    throw new SchemaError(
      code,
      `There is already ${holder === 'index' ? 'an' : 'a'} ${holder} ${spell(name)}${differs}`,
    );
  }
  if (equal)
    throw new SchemaError(
      code,
      `There is already such ${what === 'index' ? 'an' : 'a'} ${what}: ${spell(equal.name)}`,
    );
  return undefined;
}

function holderOf({ indexes, constraints }: SchemaData, name: string): 'index' | 'constraint' | undefined {
  if (indexes.some((index) => index.name === name)) return 'index';
  return constraints.some((constraint) => constraint.name === name) ? 'constraint' : undefined;
}

function freeName(data: SchemaData, parts: readonly string[]): string {
  const stem = parts.join('_');
  let name = stem;
  for (let count = 2; holderOf(data, name); count++) name = `${stem}_${count}`;
  return name;
}

function listNames(declarations: readonly { readonly name: string }[]): string {
  return declarations.length === 0
    ? ''
    : `. There are: ${declarations.map(({ name }) => spell(name)).join(', ')}`;
}
