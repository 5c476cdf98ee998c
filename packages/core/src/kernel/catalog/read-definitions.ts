// Checks declarations as programs write them, and gives them the form that the catalog stores.
import type { ElementKind } from '../../storage/contract.js';
import { entriesOf, fromJs } from '../../values/from-js.js';
import { ANYTHING, BOOLEAN, checkOptions, OBJECT, oneOf, type Rule, STRING } from '../../values/options.js';
import { formatPropertyType, parsePropertyType } from '../constraints/property-type.js';
import { spell } from '../constraints/violation.js';
import { checkName } from '../storable.js';
import { invalidSchema } from './check-schema.js';
import type {
  ConstraintDefinition,
  IndexDefinition,
  PropertyDefinition,
  SchemaDefinition,
  TypeChange,
  TypeKind,
} from './definitions.js';
import { checkFields, KIND, LIST, NAME, NAME_OR_NAMES, NAMES } from './fields.js';
import type { WantedSchema } from './merge.js';
import type { Unnamed } from './named.js';
import {
  CONSTRAINT_TYPES,
  type ConstraintData,
  type IndexData,
  type PropertyData,
  VALIDATION_MODES,
} from './schema-data.js';
import { newType, propertyData, type TypeEdit } from './types.js';

const INDEX_RULES = { name: NAME, kind: KIND, label: NAME, properties: NAME_OR_NAMES };

export function indexOf(definition: IndexDefinition): Unnamed<IndexData> {
  const given = checkFields(definition, INDEX_RULES, ['label', 'properties'], 'an index');
  const { name, kind = 'vertex', label, properties } = given;
  return { name, type: 'range', kind, labels: [label], keys: [properties].flat() };
}

export function constraintOf(definition: ConstraintDefinition): Unnamed<ConstraintData> {
  const rules = { ...INDEX_RULES, type: ANYTHING, propertyType: ANYTHING };
  const {
    kind = 'vertex',
    properties,
    ...rest
  } = checkFields(definition, rules, ['properties'], 'a constraint');
  return readConstraint({ ...rest, kind, keys: [properties].flat() });
}

const CONSTRAINT_RULES = {
  name: NAME,
  type: oneOf(...CONSTRAINT_TYPES),
  kind: KIND,
  label: NAME,
  keys: NAMES,
  propertyType: STRING,
};

export function readConstraint(json: Unnamed<ConstraintData>): Unnamed<ConstraintData> {
  const given = checkFields(json, CONSTRAINT_RULES, ['type', 'kind', 'label', 'keys'], 'a constraint');
  const { propertyType } = given;
  return {
    ...given,
    keys: [...given.keys],
    propertyType:
      propertyType === undefined ? undefined : formatPropertyType(parsePropertyType(propertyType)),
  };
}

/** A change to a type, with the indexes and constraints that its properties ask for. */
export interface TypeRequest {
  readonly edit: TypeEdit;
  readonly extras: WantedSchema;
}

const PARENT: Rule = { expected: NAME.expected, test: (value) => value === null || NAME.test(value) };
const TYPE_RULES = {
  properties: OBJECT,
  extends: PARENT,
  additionalProperties: BOOLEAN,
  from: NAME_OR_NAMES,
  to: NAME_OR_NAMES,
};
const PROPERTY_RULES = {
  type: STRING,
  required: BOOLEAN,
  default: ANYTHING,
  unique: BOOLEAN,
  indexed: BOOLEAN,
};

export function typeRequestOf(
  typeKind: TypeKind,
  label: string,
  change: TypeChange | undefined,
): TypeRequest {
  checkName(label, 'label');
  const given = checkOptions(change, TYPE_RULES, `the type ${spell(label)}`);
  const set: PropertyData[] = [];
  const drop: string[] = [];
  const keys = { unique: [] as string[], indexed: [] as string[] };
  for (const [key, entry] of entriesOf(given.properties ?? {}, `the properties of ${spell(label)}`)) {
    checkName(key, 'property key');
    if (entry === null) drop.push(key);
    if (entry === null || entry === undefined) continue;
    const owner = `the property ${spell(key)} of ${spell(label)}`;
    const whole = (typeof entry === 'string' ? { type: entry } : entry) as PropertyDefinition;
    const property = checkFields(whole, PROPERTY_RULES, ['type'], owner);
    // The declared type decides what a number is, however the graph shows integers.
    const fallback = fromJs(property.default, 'number', `the default of ${owner}`);
    set.push(propertyData(key, property.type, property.required ?? false, fallback));
    if (property.unique) keys.unique.push(key);
    if (property.indexed) keys.indexed.push(key);
  }
  const [from, to] = [given.from, given.to].map((ends) => (ends === undefined ? ends : [ends].flat()));
  return {
    edit: { set, drop, parent: given.extends, additionalProperties: given.additionalProperties, from, to },
    extras: extrasOf(elementKindOf(typeKind), label, keys.unique, keys.indexed),
  };
}

/** A unique constraint on each of some keys, and an index on each of some others. */
export function extrasOf(
  kind: ElementKind,
  label: string,
  unique: readonly string[],
  indexed: readonly string[] = [],
): WantedSchema {
  return {
    types: [],
    constraints: unique.map((key) => ({ type: 'unique', kind, label, keys: [key] })),
    indexes: indexed.map((key) => ({ type: 'range', kind, labels: [label], keys: [key] })),
  };
}

export function elementKindOf(kind: TypeKind): ElementKind {
  return kind === 'edge' ? 'edge' : 'vertex';
}

const SCHEMA_RULES = {
  vertices: OBJECT,
  edges: OBJECT,
  documents: OBJECT,
  indexes: LIST,
  constraints: LIST,
  validation: oneOf(...VALIDATION_MODES),
};
const SECTIONS = { vertices: 'vertex', documents: 'document', edges: 'edge' } as const;

export function wantedSchemaOf(definition: SchemaDefinition): WantedSchema {
  const given = checkOptions(definition, SCHEMA_RULES, 'a schema');
  const both = Object.keys(given.documents ?? {}).find((label) => Object.hasOwn(given.vertices ?? {}, label));
  if (both !== undefined)
    throw invalidSchema(`${spell(both)} cannot be both a vertex type and a document type`);
  const requests = (['vertices', 'documents', 'edges'] as const).flatMap((section) =>
    entriesOf(given[section] ?? {}, `the ${section} of a schema`).map(([label, type]) => {
      const { edit, extras } = typeRequestOf(SECTIONS[section], label, type as TypeChange);
      return { type: newType(SECTIONS[section], label, edit), ...extras };
    }),
  );
  return {
    types: requests.map(({ type }) => type),
    indexes: [...(given.indexes ?? []).map(indexOf), ...requests.flatMap(({ indexes }) => indexes)],
    constraints: [
      ...(given.constraints ?? []).map(constraintOf),
      ...requests.flatMap(({ constraints }) => constraints),
    ],
    validation: given.validation,
  };
}
