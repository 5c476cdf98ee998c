// Declared types. These functions only give changed declarations.
import { SchemaError } from '../../errors/errors.js';
import type { ElementKind } from '../../storage/contract.js';
import { encodeValue } from '../../values/encoding.js';
import type { Value } from '../../values/value.js';
import { formatPropertyType, parsePropertyType, withFloats } from '../constraints/property-type.js';
import { spell } from '../constraints/violation.js';
import { checkRecords } from '../storable.js';
import { invalidSchema } from './check-schema.js';
import { same } from './named.js';
import type { PropertyData, SchemaData, TypeData } from './schema-data.js';

/** What is to change in a type. */
export interface TypeEdit extends Partial<Pick<TypeData, 'additionalProperties' | 'from' | 'to'>> {
  /** Null takes the parent away. */
  readonly parent?: string | null;
  /** Properties that must be new. */
  readonly add?: readonly PropertyData[];
  /** Properties that replace those of their keys, or are added. */
  readonly set?: readonly PropertyData[];
  readonly drop?: readonly string[];
}

/** @param fallback - The default, or null. */
export function propertyData(
  key: string,
  typeText: string,
  required: boolean,
  fallback: Value,
): PropertyData {
  const type = parsePropertyType(typeText);
  const property = { key, type: formatPropertyType(type), required };
  if (fallback === null) return property;
  checkRecords([{ keys: [key], values: [fallback] }], true);
  return { ...property, default: encodeValue(withFloats(fallback, type)) };
}

/** A type that asks for nothing, with an edit made to it. */
export function newType(kind: ElementKind | 'document', label: string, edit: TypeEdit): TypeData {
  const document = kind === 'document';
  const blank = { label, document, properties: [], additionalProperties: true, from: [], to: [] };
  return edited({ kind: document ? 'vertex' : kind, ...blank }, edit);
}

export function withType(data: SchemaData, type: TypeData, ifNotExists: boolean): SchemaData {
  if (!findType(data, type.kind, type.label)) return { ...data, types: [...data.types, type] };
  if (ifNotExists) return data;
  throw new SchemaError('TYPE_EXISTS', `There is already ${describeType(type.kind, type.label)}`);
}

export function withEditedType(
  data: SchemaData,
  kind: ElementKind,
  label: string,
  edit: TypeEdit,
): SchemaData {
  const type = findType(data, kind, label);
  if (!type) throw typeNotFound(kind, label);
  return { ...data, types: data.types.map((other) => (other === type ? edited(type, edit) : other)) };
}

export function withoutType(
  data: SchemaData,
  kind: ElementKind,
  label: string,
  ifExists: boolean,
): SchemaData {
  const type = findType(data, kind, label);
  if (!type && ifExists) return data;
  if (!type) throw typeNotFound(kind, label);
  const child = data.types.find((other) => other.kind === kind && other.parent === label);
  if (child)
    throw invalidSchema(`The type ${spell(label)} cannot be dropped while ${spell(child.label)} extends it`);
  return { ...data, types: data.types.filter((other) => other !== type) };
}

/** Adds a type, or the properties that the stored type of its label lacks. In all else the two must agree. */
export function withMergedType(data: SchemaData, wanted: TypeData): SchemaData {
  const stored = findType(data, wanted.kind, wanted.label);
  if (!stored) return withType(data, wanted, false);
  const requireSame = (what: string, old: unknown, given: unknown): void => {
    if (same(old, given)) return;
    const [was, is] = [old, given].map((value) => JSON.stringify(value) ?? 'none');
    throw new SchemaError(
      'TYPE_EXISTS',
      `The graph has ${describeType(stored.kind, stored.label)} that differs from the given one in ${what}: ` +
        `${was} is stored, and ${is} is given. Alter or drop the stored type first`,
    );
  };
  for (const field of ['document', 'parent', 'additionalProperties', 'from', 'to'] as const) {
    requireSame(field, stored[field], wanted[field]);
  }
  const add = wanted.properties.filter((property) => {
    const old = stored.properties.find(({ key }) => key === property.key);
    for (const field of ['type', 'required', 'default'] as const) {
      if (old) requireSame(`the property ${spell(old.key)} (${field})`, old[field], property[field]);
    }
    return !old;
  });
  return add.length === 0 ? data : withEditedType(data, stored.kind, stored.label, { add });
}

export function describeType(kind: ElementKind, label: string): string {
  return `${kind === 'edge' ? 'an edge' : 'a vertex'} type ${spell(label)}`;
}

function edited(type: TypeData, edit: TypeEdit): TypeData {
  const { add = [], set = [], drop = [] } = edit;
  const missing = drop.find((key) => !type.properties.some((property) => property.key === key));
  if (missing !== undefined) {
    throw invalidSchema(`The type ${spell(type.label)} does not declare the property ${spell(missing)}`);
  }
  const kept = type.properties.filter(({ key }) => !drop.includes(key));
  const byKey = new Map([...kept, ...set].map((property) => [property.key, property]));
  const distinct = (labels: readonly string[]): string[] => [...new Set(labels)].sort();
  return {
    ...type,
    parent: edit.parent === undefined ? type.parent : (edit.parent ?? undefined),
    properties: [...byKey.values(), ...add],
    additionalProperties: edit.additionalProperties ?? type.additionalProperties,
    from: distinct(edit.from ?? type.from),
    to: distinct(edit.to ?? type.to),
  };
}

function findType({ types }: SchemaData, kind: ElementKind, label: string): TypeData | undefined {
  return types.find((type) => type.kind === kind && type.label === label);
}

function typeNotFound(kind: ElementKind, label: string): SchemaError {
  return new SchemaError('TYPE_NOT_FOUND', `There is no ${kind} type ${spell(label)}`);
}
