import type { PropertiesInput, ReadableGraph } from '@edgewise/core';
import { findElements, OBJECT, STRING, type ValueMap, whereArgument } from '@edgewise/core/internal';
import { batchesOf } from '@edgewise/core/storage';
import { type Algorithm, runOn, type Setting } from './algorithm.js';
import { BOUND, type RunOptions } from './options.js';
import { rowsOf } from './outputs.js';
import { PathSearch } from './paths/path-search.js';
import { projectionFor } from './projection/cache.js';

/** What an edge and its ends must be like. Whatever is left out matches all. */
export interface TriplePattern extends RunOptions {
  /** A label of the source. */
  readonly sourceLabel?: string;
  /** Property values of the source. */
  readonly sourceWhere?: PropertiesInput;
  /** The label of the edge. */
  readonly edgeLabel?: string;
  /** A label of the target. */
  readonly targetLabel?: string;
  /** Property values of the target. */
  readonly targetWhere?: PropertiesInput;
  /** The most matches to give. */
  readonly limit?: number;
}

/** The options of {@link rankTriples}. */
export interface RankOptions extends TriplePattern {
  /** How far a neighbourhood reaches. Default: 1. */
  readonly hops?: number;
}

/** An edge with its ends. */
export interface Triple {
  /** The id of the vertex that the edge leaves. */
  source: number;
  /** The id of the edge. */
  edge: number;
  /** The id of the vertex that it points to. */
  target: number;
}

/** A match with the size of its neighbourhood. */
export interface RankedTriple extends Triple {
  /** How many other vertices lie within `hops` of either end, over edges of any label and direction. */
  size: number;
}

/**
 * The edges that match a pattern, ordered by source, label, target and id.
 *
 * @example
 * ```ts
 * const jobs = await matchTriples(db, { sourceLabel: 'Person', edgeLabel: 'WORKS_AT' });
 * ```
 */
export function matchTriples(graph: ReadableGraph, pattern?: TriplePattern): Promise<Triple[]> {
  return runOn(graph, MATCH_TRIPLES, pattern);
}

/** As {@link matchTriples}, but those with the largest neighbourhoods come first. */
export function rankTriples(graph: ReadableGraph, options?: RankOptions): Promise<RankedTriple[]> {
  return runOn(graph, RANK_TRIPLES, options);
}

const COLUMNS = { source: 'vertex', edge: 'edge', target: 'vertex' } as const;

export const MATCH_TRIPLES: Algorithm<TriplePattern, Triple[]> = {
  name: 'matchTriples',
  rules: {
    sourceLabel: STRING,
    sourceWhere: OBJECT,
    edgeLabel: STRING,
    targetLabel: STRING,
    targetWhere: OBJECT,
    limit: BOUND,
  },
  output: rowsOf(COLUMNS),
  run: findTriples,
};

export const RANK_TRIPLES: Algorithm<RankOptions, RankedTriple[]> = {
  name: 'rankTriples',
  rules: { ...MATCH_TRIPLES.rules, hops: BOUND },
  output: rowsOf({ ...COLUMNS, size: 'integer' }),
  async run(setting, { hops = 1, limit, ...pattern }) {
    const triples = await findTriples(setting, pattern);
    const projection = await projectionFor(setting, {});
    const search = new PathSearch(await projection.edges('both'), setting.job);
    const ranked: RankedTriple[] = [];
    for (const triple of triples) {
      setting.job.advance(ranked.length / triples.length);
      const ends = new Set([
        await projection.numberOf(triple.source),
        await projection.numberOf(triple.target),
      ]);
      const reached = await search.run(ends, { maxDistance: hops });
      ranked.push({ ...triple, size: reached.length - ends.size });
    }
    return ranked.sort((a, b) => b.size - a.size).slice(0, limit);
  },
};

async function findTriples({ reader, job }: Setting, pattern: TriplePattern): Promise<Triple[]> {
  const { sourceLabel, sourceWhere, edgeLabel, targetLabel, targetWhere, limit = Infinity } = pattern;
  let targets: Set<number> | undefined;
  if (targetLabel !== undefined || targetWhere) {
    targets = new Set();
    for await (const ids of findElements(reader, 'vertex', targetLabel, valuesOf(targetWhere))) {
      for (const id of ids) targets.add(id);
      await job.pause();
    }
  }
  const triples: Triple[] = [];
  const labels = edgeLabel === undefined ? undefined : [edgeLabel];
  for await (const sources of findElements(reader, 'vertex', sourceLabel, valuesOf(sourceWhere))) {
    for await (const { inputs, runs } of batchesOf(reader.neighbors(sources, 'out', labels))) {
      runs.forEach(({ others, edges }, run) => {
        others.forEach((target, i) => {
          if (!targets || targets.has(target))
            triples.push({ source: sources[inputs[run]], edge: edges[i], target });
        });
      });
      if (triples.length >= limit) return triples.slice(0, limit);
      await job.pause();
    }
    await job.pause();
  }
  return triples;
}

function valuesOf(where: PropertiesInput | undefined): ValueMap {
  return whereArgument(where, 'number', 'a triple pattern');
}
