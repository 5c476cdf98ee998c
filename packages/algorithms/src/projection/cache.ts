import type { ReadableGraph } from '@edgewise/core';
import { hostOf } from '@edgewise/core/internal';
import type { Setting } from '../algorithm.js';
import type { AlgorithmOptions } from '../options.js';
import { type Layout, readLayout } from './layout.js';
import { Projection } from './projection.js';
import { keepRecent } from './recent.js';

const MAX_PROJECTIONS = 4;

interface Kept {
  readonly commit: number;
  readonly layout: Layout;
}

/** For each graph, by the version that was read and the labels that were chosen. */
const caches = new WeakMap<object, Map<string, Kept>>();

export async function projectionFor(
  { reader, job, graphKey }: Setting,
  { vertexLabel, edgeLabel }: AlgorithmOptions,
): Promise<Projection> {
  const selection = { vertexLabels: listOf(vertexLabel), edgeLabels: listOf(edgeLabel) };
  const { version, header } = reader;
  // Uncommitted writes have no version by which a later run could know them.
  if (version === undefined) return new Projection(await readLayout(reader, job, selection), reader, job);

  const cache = caches.get(graphKey) ?? new Map<string, Kept>();
  caches.set(graphKey, cache);
  const key = JSON.stringify([version, selection]);
  let kept = cache.get(key);
  if (!kept) {
    for (const [other, { commit }] of cache) if (commit < header.commit) cache.delete(other);
    kept = { commit: header.commit, layout: await readLayout(reader, job, selection) };
  }
  return new Projection(keepRecent(cache, key, kept, MAX_PROJECTIONS).layout, reader, job);
}

/**
 * Frees the arrays that algorithms keep of a graph between runs. The next run reads the graph again.
 * @returns How many projections there were.
 */
export function releaseProjections(graph: ReadableGraph): number {
  return release(hostOf(graph).registry);
}

export function release(graphKey: object): number {
  const count = caches.get(graphKey)?.size ?? 0;
  caches.delete(graphKey);
  return count;
}

function listOf(labels: string | readonly string[] | undefined): string[] | undefined {
  return labels === undefined ? undefined : [...new Set([labels].flat())].sort();
}
