import type { WritableGraph } from '@edgewise/core';
import {
  BOOLEAN,
  checkOptions,
  createIndex,
  hostOf,
  invalidArgument,
  oneOf,
  type Rule,
  STRING,
} from '@edgewise/core/internal';
import { install } from './plugin.js';
import { SETTING_RULES, type VectorSettings } from './vector/settings.js';

/** What the definitions of vector and full-text indexes share. */
export interface SearchIndexDefinition {
  /** The name by which it is searched and dropped. */
  readonly name: string;
  /** It holds the elements that have this label, or one of these. */
  readonly label: string | readonly string[];
  /** What it holds. Default: `'vertex'`. */
  readonly kind?: 'vertex' | 'edge';
  /** Does nothing, rather than fail, if the index is there. */
  readonly ifNotExists?: boolean;
}

/** The argument of {@link createVectorIndex}. */
export interface VectorIndexDefinition extends SearchIndexDefinition, VectorSettings {
  /** The property that holds each vector, as a `Float32Array` or a list of numbers. */
  readonly property: string;
}

/** The argument of {@link createTextIndex}. */
export interface TextIndexDefinition extends SearchIndexDefinition {
  /** The properties that hold text, as strings or lists of them. */
  readonly properties: string | readonly string[];
}

const NAMES: Rule = {
  expected: 'a string or an array of strings',
  test: (value) => [value].flat().every(STRING.test),
};
const RULES = { name: STRING, label: NAMES, kind: oneOf('vertex', 'edge'), ifNotExists: BOOLEAN };

/**
 * Creates and fills a vector index. From then on, a vector of another length or with a NaN is refused.
 *
 * @example
 * ```ts
 * await createVectorIndex(db, { name: 'docs', label: 'Doc', property: 'embedding', dimensions: 384 });
 * ```
 */
export async function createVectorIndex(
  graph: WritableGraph,
  definition: VectorIndexDefinition,
): Promise<void> {
  const rules = { ...RULES, property: STRING, ...SETTING_RULES };
  const { name, label, kind, ifNotExists, property, ...settings } = checked(
    definition,
    rules,
    'property',
    'createVectorIndex',
  );
  await create(graph, { name, label, kind, ifNotExists }, 'vector', property, settings);
}

/**
 * Creates and fills a full-text index.
 *
 * @example
 * ```ts
 * await createTextIndex(db, { name: 'words', label: 'Doc', properties: ['title', 'body'] });
 * ```
 */
export async function createTextIndex(graph: WritableGraph, definition: TextIndexDefinition): Promise<void> {
  const given = checked(definition, { ...RULES, properties: NAMES }, 'properties', 'createTextIndex');
  await create(graph, given, 'fulltext', given.properties, {});
}

function checked<Definition extends SearchIndexDefinition>(
  definition: Definition,
  rules: Record<keyof Definition, Rule>,
  keys: keyof Definition & string,
  call: string,
): Definition {
  const given = checkOptions(definition, rules, call);
  const missing = (['name', 'label', keys] as const).find((field) => given[field] === undefined);
  if (missing) throw invalidArgument(`${call} needs the option ${missing}`);
  return given as Definition;
}

async function create(
  graph: WritableGraph,
  { name, label, kind = 'vertex', ifNotExists }: SearchIndexDefinition,
  type: string,
  keys: string | readonly string[],
  options: Readonly<Record<string, unknown>>,
): Promise<void> {
  const host = hostOf(graph);
  const index = { name, type, kind, labels: [label].flat(), keys: [keys].flat(), options };
  await host.scope.write(async (writer) => {
    await install(host);
    await createIndex(writer, index, { ifNotExists });
  });
}
