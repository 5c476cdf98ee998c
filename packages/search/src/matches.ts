// What all searches share.
import {
  type Edge,
  type PropertiesInput,
  SchemaError,
  type Stoppable,
  StorageError,
  type Vertex,
} from '@edgewise/core';
import {
  ANYTHING,
  describeInput,
  type GraphReader,
  type Host,
  invalidArgument,
  loadEdges,
  loadVertices,
  OBJECT,
  type PluginIndex,
  type Rule,
  type ValueMap,
} from '@edgewise/core/internal';
import type { MaybePromise } from '@edgewise/core/storage';

/** The options of every search. */
export interface SearchOptions extends Stoppable {
  /** The most matches to give. Default: 10. */
  readonly k?: number;
  /** Only elements whose properties equal these. */
  readonly where?: PropertiesInput;
}

/** The element that a search has found: a `vertex`, or in an index of edges an `edge`. */
export type Found<Kind extends 'vertex' | 'edge'> = Kind extends 'edge' ? { edge: Edge } : { vertex: Vertex };

/** One search in one state of a graph. */
export interface Search {
  readonly reader: GraphReader;
  readonly k: number;
  readonly where: ValueMap;
  readonly pause: () => MaybePromise<void>;
}

/** An element with its distance or its score. */
export interface Hit {
  readonly id: number;
  readonly value: number;
}

export const DEFAULT_K = 10;

export function wholeRule(least: number, most = Infinity): Rule {
  return {
    expected: `a whole number from ${least} ${most === Infinity ? 'up' : `to ${most}`}`,
    test: (value) =>
      typeof value === 'number' && Math.floor(value) === value && value >= least && value <= most,
  };
}

export const SEARCH_RULES = { k: wholeRule(0), where: OBJECT, timeout: ANYTHING, signal: ANYTHING };

export const lowestFirst = (a: Hit, b: Hit): number => a.value - b.value || a.id - b.id;
export const highestFirst = (a: Hit, b: Hit): number => b.value - a.value || a.id - b.id;

export function findIndex({ catalog }: GraphReader, name: unknown, type: 'vector' | 'fulltext'): PluginIndex {
  if (typeof name !== 'string')
    throw invalidArgument(`Expected the name of an index, not ${describeInput(name)}`);
  const indexes = catalog.pluginIndexes.filter((index) => index.type === type);
  const found = indexes.find((index) => index.name === name);
  if (found) return found;
  const known = indexes.length > 0 ? `. There are: ${indexes.map((index) => index.name).join(', ')}` : '';
  throw new SchemaError('INDEX_NOT_FOUND', `There is no ${type} index named ${name}${known}`);
}

export function damaged({ name }: PluginIndex): StorageError {
  return new StorageError('CORRUPTED', `The index ${name} is damaged. Drop it and create it again`);
}

/** Reads the elements of some hits, and puts each value beside its element. */
export async function loadMatches<Match>(
  { settings }: Host,
  reader: GraphReader,
  index: PluginIndex,
  hits: readonly Hit[],
  field: 'distance' | 'score',
): Promise<Match[]> {
  const load = index.kind === 'vertex' ? loadVertices : loadEdges;
  const elements = await load(
    reader,
    hits.map(({ id }) => id),
    settings.integers,
  );
  return hits.map(({ value }, i) => {
    if (!elements[i]) throw damaged(index);
    return { [index.kind]: elements[i], [field]: value } as Match;
  });
}
