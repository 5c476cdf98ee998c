import { type Host, invalidArgument, type Plugin } from '@edgewise/core/internal';
import { searchProcedures } from './procedures.js';
import { FULLTEXT_KIND } from './text/postings.js';
import { IndexCache } from './vector/index-cache.js';
import { vectorKind } from './vector/maintenance.js';

const NAME = 'search';

interface SearchPlugin extends Plugin {
  readonly indexCache?: IndexCache;
}

/**
 * The plug-in that keeps vector and full-text indexes, and offers the procedures `db.index.*`. `open` adds it
 * by itself, and so does each function of this package. Give each graph one of its own.
 *
 * @example
 * ```ts
 * const db = await Graph.open(memory(), { plugins: [searchPlugin()] });
 * ```
 */
export function searchPlugin(): Plugin {
  const indexCache = new IndexCache();
  const indexKinds = [vectorKind(indexCache), FULLTEXT_KIND];
  const plugin: SearchPlugin = {
    name: NAME,
    procedures: searchProcedures(indexCache),
    indexKinds,
    indexCache,
  };
  return plugin;
}

/** Adds the plug-in to a graph that lacks it, and gives what it holds in memory. */
export async function install({ registry }: Host): Promise<IndexCache> {
  let plugin: SearchPlugin | undefined = await registry.plugin(NAME);
  if (!plugin) {
    registry.install(searchPlugin());
    plugin = await registry.plugin(NAME);
  }
  if (plugin?.indexCache) return plugin.indexCache;
  throw invalidArgument(`The graph was opened with another plug-in named ${NAME}`);
}
