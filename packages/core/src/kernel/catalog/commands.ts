import { SchemaError } from '../../errors/errors.js';
import type { ElementKind } from '../../storage/contract.js';
import { OBJECT, STRING } from '../../values/options.js';
import { toJson } from '../../values/to-json.js';
import type { GraphWriter } from '../writer.js';
import { invalidSchema } from './check-schema.js';
import { checkFields, KIND, NAME, NAMES } from './fields.js';
import { installSchema } from './install.js';
import { same, type Unnamed, withConstraint, withIndex } from './named.js';
import {
  type ConstraintData,
  type IndexData,
  type IndexOptions,
  isUnique,
  NO_SCHEMA,
  PROPERTY_INDEX_TYPES,
  type SchemaData,
} from './schema-data.js';

/** Installs what `edit` makes of the schema, unless it gives the schema back. */
export async function editSchema(writer: GraphWriter, edit: (data: SchemaData) => SchemaData): Promise<void> {
  const data = edit(writer.catalog.data);
  if (data !== writer.catalog.data) await installSchema(writer, data);
}

/**
 * Creates and fills an index, and gives its name. Its `type` is `'range'`, or the name of a plug-in's
 * {@link IndexKind}. Only those take several labels, and options.
 * @experimental
 */
export async function createIndex(
  writer: GraphWriter,
  definition: Unnamed<IndexData>,
  { ifNotExists = false }: { readonly ifNotExists?: boolean } = {},
): Promise<string> {
  const index = await preparedIndex(writer, definition);
  const { data, name } = withIndex(writer.catalog.data, index, ifNotExists ? 'keep' : 'fail');
  await editSchema(writer, () => data);
  return name;
}

export async function createConstraint(
  writer: GraphWriter,
  constraint: Unnamed<ConstraintData>,
  ifNotExists: boolean,
): Promise<string> {
  const { data, name } = withConstraint(writer.catalog.data, constraint, ifNotExists ? 'keep' : 'fail');
  await editSchema(writer, () => data);
  return name;
}

/**
 * Makes some properties unique together among the elements of a label, unless a constraint does so already.
 * @experimental
 */
export async function ensureUniqueConstraint(
  writer: GraphWriter,
  kind: ElementKind,
  label: string,
  keys: readonly string[],
): Promise<void> {
  const isThere = writer.catalog.data.constraints.some(
    (other) => isUnique(other) && same([other.kind, other.label, other.keys], [kind, label, keys]),
  );
  if (!isThere) await createConstraint(writer, { type: 'unique', kind, label, keys: [...keys] }, false);
}

/**
 * Drops every index, constraint and type, and forgets the validation mode. The data stays.
 * @experimental
 */
export async function clearSchema(writer: GraphWriter): Promise<void> {
  await editSchema(writer, () => NO_SCHEMA);
}

/**
 * Empties every index, and fills it again from the data.
 * @experimental
 */
export async function rebuildIndexes(writer: GraphWriter): Promise<void> {
  if (writer.catalog.indexes.length > 0) await installSchema(writer, writer.catalog.data, () => true);
}

const INDEX_RULES = {
  name: NAME,
  type: STRING,
  kind: KIND,
  labels: NAMES,
  keys: NAMES,
  plugin: STRING,
  options: OBJECT,
};

/** Checks a definition, and has its plug-in, if it needs one, settle the options. */
export async function preparedIndex(
  writer: GraphWriter,
  definition: Unnamed<IndexData>,
): Promise<Unnamed<IndexData>> {
  const given = checkFields(definition, INDEX_RULES, ['type', 'kind', 'labels', 'keys'], 'an index');
  const { name, type, kind } = given;
  const index = { name, type, kind, labels: [...new Set(given.labels)], keys: [...given.keys] };
  if (index.labels.length === 0) throw invalidSchema('An index needs a label');
  if (PROPERTY_INDEX_TYPES.includes(type)) {
    if (index.labels.length > 1) throw invalidSchema(`A ${type} index is for one label`);
    return index;
  }
  const found = await writer.indexKinds.indexKind(type, given.plugin);
  if (!found) {
    const plugin = given.plugin === undefined ? 'a plug-in' : `the plug-in ${given.plugin}`;
    throw new SchemaError(
      'PLUGIN_MISSING',
      `A ${type} index needs ${plugin}, and the graph was opened without it`,
    );
  }
  const { options = {} } = given;
  const accepted = found.kind.prepare?.({ ...index, options }) ?? options;
  return { ...index, plugin: found.plugin, options: JSON.parse(toJson(accepted)) as IndexOptions };
}
