import { decodeValue } from '../../values/encoding.js';
import { BOOLEAN, oneOf, STRING } from '../../values/options.js';
import { spell } from '../constraints/violation.js';
import type { GraphReader } from '../reader.js';
import type { GraphWriter } from '../writer.js';
import { invalidSchema } from './check-schema.js';
import { editSchema, preparedIndex } from './commands.js';
import { checkFields, KIND, LIST, NAME, NAMES } from './fields.js';
import { merged } from './merge.js';
import type { Unnamed } from './named.js';
import { readConstraint } from './read-definitions.js';
import {
  type IndexData,
  type PropertyData,
  type SchemaData,
  type TypeData,
  VALIDATION_MODES,
} from './schema-data.js';
import { newType, propertyData } from './types.js';

/**
 * All indexes, constraints and types of a graph, and its validation mode, as plain JSON.
 * @experimental
 */
export function exportSchema({ catalog }: GraphReader): SchemaData {
  return JSON.parse(JSON.stringify(catalog.data)) as SchemaData;
}

const SCHEMA_RULES = {
  indexes: LIST,
  constraints: LIST,
  types: LIST,
  validation: oneOf(...VALIDATION_MODES),
};

/**
 * Adds what {@link exportSchema} gave to a graph's schema. What is there already is passed over, and the
 * data that is there must conform. To restore data exactly, add it first: defaults apply only afterwards.
 * @experimental
 */
export async function importSchema(writer: GraphWriter, json: unknown): Promise<void> {
  const given = checkFields(
    json as SchemaData,
    SCHEMA_RULES,
    ['indexes', 'constraints', 'types'],
    'a schema',
  );
  const constraints = given.constraints.map(readConstraint);
  const types = given.types.map(readType);
  const indexes: Unnamed<IndexData>[] = [];
  for (const index of given.indexes) indexes.push(await preparedIndex(writer, index));
  await editSchema(writer, (data) => {
    // Indexes go in first and alone, so that one beside a constraint on the same properties is kept too.
    const indexed = merged(data, { indexes, constraints: [], types: [] });
    return merged(indexed, { indexes: [], constraints, types, validation: given.validation });
  });
}

const TYPE_RULES = {
  kind: KIND,
  label: NAME,
  document: BOOLEAN,
  parent: NAME,
  properties: LIST,
  additionalProperties: BOOLEAN,
  from: NAMES,
  to: NAMES,
};

function readType(json: TypeData): TypeData {
  const given = checkFields(json, TYPE_RULES, ['kind', 'label', 'document', 'properties'], 'a type');
  const { kind, label, document, properties, ...edit } = given;
  return { ...newType(kind, label, { ...edit, add: properties.map(readProperty) }), document };
}

const PROPERTY_RULES = { key: NAME, type: STRING, required: BOOLEAN, default: STRING };

function readProperty(json: PropertyData): PropertyData {
  const given = checkFields(json, PROPERTY_RULES, ['key', 'type', 'required'], 'a property');
  let fallback;
  try {
    fallback = decodeValue(given.default ?? 'null');
  } catch {
    throw invalidSchema(`The default of the property ${spell(given.key)} cannot be read`);
  }
  return propertyData(given.key, given.type, given.required, fallback);
}
