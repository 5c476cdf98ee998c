import {
  BOOLEAN,
  checkOptions,
  type ValueColumn,
  describeValue,
  EdgeRef,
  floatValue,
  invalidArgument,
  OBJECT,
  type PluginIndex,
  type ProcedureContext,
  type ProcedureDefinition,
  type Rule,
  type Value,
  type ValueMap,
  VertexRef,
} from '@edgewise/core/internal';
import { type ElementKind, inBatches } from '@edgewise/core/storage';
import { fused } from './fusion.js';
import { findIndex, type Hit, type Search, SEARCH_RULES, wholeRule } from './matches.js';
import { bestMatches } from './text/bm25.js';
import type { IndexCache } from './vector/index-cache.js';
import { nearest } from './vector/nearest.js';
import { SETTING_RULES, settingsOf } from './vector/settings.js';
import { MEASURES } from './vector/vectors.js';

interface Options {
  readonly where?: ValueMap;
  readonly exact?: boolean;
  readonly beamWidth?: number;
  readonly skip?: number;
  readonly limit?: number;
}

interface SearchProcedure {
  readonly inputs: ProcedureDefinition['inputs'];
  readonly rules: Partial<Record<keyof Options, Rule>>;
  find(
    args: readonly Value[],
    search: Omit<Search, 'k'> & Options,
    indexCache: IndexCache,
  ): Promise<{ index: PluginIndex; hits: readonly Hit[] }>;
}

const WHERE: Rule = { ...OBJECT, test: (value) => value instanceof Map };
const VECTOR_RULES = { where: WHERE, exact: BOOLEAN, beamWidth: SETTING_RULES.beamWidth };
const COUNT = { name: 'numberOfNearestNeighbours', type: ['integer'] } as const;
const stringInput = (name: string): ProcedureDefinition['inputs'][number] => ({ name, type: ['string'] });

const SEARCHES: Readonly<Record<string, SearchProcedure>> = {
  vector: {
    inputs: [stringInput('indexName'), COUNT, { name: 'query', type: ['list', 'vector'] }],
    rules: VECTOR_RULES,
    async find([name, k, vector], search, indexCache) {
      const index = findIndex(search.reader, name, 'vector');
      const { score } = MEASURES[settingsOf(index).metric];
      // A query may pass the vector of an element that has none.
      const hits =
        vector === null ? [] : await nearest(indexCache, index, { ...search, k: countOf(k), vector });
      return { index, hits: hits.map(({ id, value }) => ({ id, value: score(value) })) };
    },
  },
  fulltext: {
    inputs: [stringInput('indexName'), stringInput('queryString')],
    rules: { where: WHERE, skip: wholeRule(0), limit: wholeRule(0) },
    async find([name, text], { skip = 0, limit = Infinity, ...search }) {
      const index = findIndex(search.reader, name, 'fulltext');
      return {
        index,
        hits: (await bestMatches(index, { ...search, k: skip + limit }, text ?? '')).slice(skip),
      };
    },
  },
  hybrid: {
    inputs: [
      stringInput('vectorIndex'),
      { name: 'vector', type: ['list', 'vector'] },
      stringInput('textIndex'),
      stringInput('text'),
      { ...COUNT, name: 'k' },
    ],
    rules: VECTOR_RULES,
    find: ([vectorIndex, vector, textIndex, text, k], search, indexCache) =>
      fused(indexCache, { ...search, k: countOf(k), vector }, { vectorIndex, textIndex, text: text ?? '' }),
  },
};

const KINDS = {
  vertex: { method: 'queryNodes', output: 'node', Reference: VertexRef },
  edge: { method: 'queryRelationships', output: 'relationship', Reference: EdgeRef },
};

export function searchProcedures(indexCache: IndexCache): ProcedureDefinition[] {
  return Object.keys(SEARCHES).flatMap((type) => [
    procedureOf(type, 'vertex', indexCache),
    procedureOf(type, 'edge', indexCache),
  ]);
}

function procedureOf(type: string, kind: ElementKind, indexCache: IndexCache): ProcedureDefinition {
  const definition = SEARCHES[type];
  const { method, output, Reference } = KINDS[kind];
  const name = `db.index.${type}.${method}`;
  return {
    name,
    inputs: [...definition.inputs, { name: 'options', type: ['map'], default: new Map() }],
    outputs: [
      { name: output, type: [kind] },
      { name: 'score', type: ['float'] },
    ],
    async *run(args, context: ProcedureContext): AsyncGenerator<ValueColumn[]> {
      const given = [...((args.at(-1) as ValueMap | null) ?? [])].filter(([, value]) => value !== null);
      const options = checkOptions<Options>(
        Object.fromEntries(given),
        definition.rules as Record<keyof Options, Rule>,
        name,
      );
      const search = { where: new Map(), ...options, reader: context.reader, pause: () => context.pause() };
      const { index, hits } = await definition.find(args, search, indexCache);
      if (index.kind !== kind) {
        throw invalidArgument(
          `The index ${index.name} is searched with db.index.${type}.${KINDS[index.kind].method}`,
        );
      }
      for (const part of inBatches(hits)) {
        yield [part.map(({ id }) => new Reference(id)), part.map(({ value }) => floatValue(value))];
      }
    },
  };
}

function countOf(k: Value): number {
  if (SEARCH_RULES.k.test(k)) return k as number;
  throw invalidArgument(`The number of matches must be ${SEARCH_RULES.k.expected}, not ${describeValue(k)}`);
}
