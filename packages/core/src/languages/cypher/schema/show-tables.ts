// What SHOW lists. Indexes and constraints have the columns of Neo4j 5, as far as those mean something here.
import type { ProcedureDefinition } from '../../../engine/functions/definition.js';
import type { Catalog } from '../../../kernel/catalog/catalog.js';
import { constraintsByName, typesByLabel } from '../../../kernel/catalog/listings.js';
import { type ConstraintData, isUnique, type PropertyData } from '../../../kernel/catalog/schema-data.js';
import { parsePropertyType } from '../../../kernel/constraints/property-type.js';
import { decodeValue } from '../../../values/encoding.js';
import { fromJs } from '../../../values/from-js.js';
import { floatValue } from '../../../values/numbers.js';
import type { Value } from '../../../values/value.js';
import { showStoredType } from './property-types.js';

/** A procedure that lists those items that have all of the words that stood before the topic. */
function tableOf<Item>(
  name: string,
  items: (catalog: Catalog) => readonly Item[],
  wordsOf: (item: Item) => readonly string[],
  columns: Readonly<Record<string, (item: Item) => Value>>,
): ProcedureDefinition {
  return {
    name,
    inputs: [{ name: 'words', type: ['list'] }],
    outputs: Object.keys(columns).map((column) => ({ name: column, type: 'any' })),
    run([words], { reader }) {
      const wanted = words as readonly string[];
      const kept = items(reader.catalog).filter((item) =>
        wanted.every((word) => wordsOf(item).includes(word)),
      );
      return [Object.values(columns).map((cell) => kept.map(cell))];
    },
  };
}

const ENTITY_TYPES = { vertex: 'NODE', edge: 'RELATIONSHIP' } as const;
export const KIND_WORDS = { vertex: ['NODE', 'VERTEX'], edge: ['RELATIONSHIP', 'REL', 'EDGE'] } as const;
export const CONSTRAINT_WORDS = {
  unique: ['UNIQUE', 'UNIQUENESS', 'PROPERTY'],
  key: ['KEY'],
  required: ['EXIST', 'EXISTENCE', 'PROPERTY'],
  type: ['TYPE', 'PROPERTY'],
} as const;
const CONSTRAINT_NAMES = {
  unique: 'UNIQUENESS',
  key: 'KEY',
  required: 'PROPERTY_EXISTENCE',
  type: 'PROPERTY_TYPE',
};

export const INDEXES = tableOf(
  'SHOW INDEXES',
  ({ indexes }) => indexes,
  ({ type }) => [type.toUpperCase()],
  {
    name: ({ name }) => name,
    state: () => 'ONLINE',
    populationPercent: () => floatValue(100),
    type: ({ type }) => type.toUpperCase(),
    entityType: ({ kind }) => ENTITY_TYPES[kind],
    labelsOrTypes: ({ labels }) => labels,
    properties: ({ keys }) => keys,
    owningConstraint: ({ name, unique }) => (unique ? name : null),
    options: ({ options = {} }) => fromJs(options, 'number', 'the options of an index'),
  },
);

export const CONSTRAINTS = tableOf(
  'SHOW CONSTRAINTS',
  constraintsByName,
  ({ kind, type }) => [...KIND_WORDS[kind], ...CONSTRAINT_WORDS[type]],
  {
    name: ({ name }) => name,
    type: constraintName,
    entityType: ({ kind }) => ENTITY_TYPES[kind],
    labelsOrTypes: ({ label }) => [label],
    properties: ({ keys }) => keys,
    ownedIndex: (constraint) => (isUnique(constraint) ? constraint.name : null),
    propertyType: ({ propertyType }) =>
      propertyType ? showStoredType(parsePropertyType(propertyType)) : null,
  },
);

export const TYPES = tableOf(
  'SHOW TYPES',
  typesByLabel,
  ({ kind, document }) => (document ? ['DOCUMENT'] : KIND_WORDS[kind]),
  {
    name: ({ label }) => label,
    entityType: ({ kind, document }) => (document ? 'DOCUMENT' : ENTITY_TYPES[kind]),
    extends: ({ parent }) => parent ?? null,
    properties: ({ properties }) => properties.map(propertyMap),
    additionalProperties: ({ additionalProperties }) => additionalProperties,
    from: ({ kind, from }) => (kind === 'edge' ? from : null),
    to: ({ kind, to }) => (kind === 'edge' ? to : null),
  },
);

export const VALIDATION = tableOf(
  'SHOW VALIDATION',
  ({ validation }) => [validation],
  () => ['SCHEMA'],
  { mode: (mode) => mode },
);

function constraintName({ kind, type }: ConstraintData): string {
  const name = CONSTRAINT_NAMES[type];
  return kind === 'vertex' && type === 'unique' ? name : `${ENTITY_TYPES[kind]}_${name}`;
}

function propertyMap(property: PropertyData): Value {
  return new Map<string, Value>([
    ['key', property.key],
    ['type', showStoredType(parsePropertyType(property.type))],
    ['required', property.required],
    ['default', decodeValue(property.default ?? 'null')],
  ]);
}
