import { SchemaError } from '../../errors/errors.js';
import type { CancellationToken } from '../../runtime/cancellation.js';
import type { MaybePromise } from '../../runtime/maybe-promise.js';
import type { IndexData, IndexOptions } from '../catalog/schema-data.js';
import { spell } from '../constraints/violation.js';
import type { GraphReader } from '../reader.js';
import type { GraphWriter } from '../writer.js';
import type { PluginIndex } from './definition.js';
import type { IndexChange } from './index-changes.js';

/**
 * A type of index that a plug-in keeps. Core stores each definition, lists and exports it, and empties the
 * index's space when it is dropped. All that a hook throws fails the statement. No hook hears of a rollback,
 * so what must follow transactions belongs in the keyspace, under `keyIn(index.space, …)`.
 * @experimental
 */
export interface IndexKind {
  /** The type of its indexes, in lower case: `CREATE VECTOR INDEX` asks for `'vector'`. */
  readonly name: string;
  /** Checks a new definition, and gives the options to store. Given those again, it must give the same. */
  prepare?(
    index: Pick<IndexData, 'kind' | 'labels' | 'keys'> & { readonly options: IndexOptions },
  ): IndexOptions;
  /** Follows one write, to distinct elements. A new index is filled through this too, in batches. */
  update(writer: GraphWriter, index: PluginIndex, changes: readonly IndexChange[]): MaybePromise<void>;
  /** Runs at the end of a statement that has created or updated the index, once the constraints have held. */
  endStatement?(writer: GraphWriter, index: PluginIndex): MaybePromise<void>;
  /** Compares the index with the data, and gives a sentence for each problem. Long work awaits `cancellation.pause()`. */
  verify?(
    reader: GraphReader,
    index: PluginIndex,
    cancellation?: CancellationToken,
  ): MaybePromise<readonly string[]>;
}

/** Finds the kinds of index among a graph's plug-ins, and loads those if need be. */
export interface IndexKinds {
  /** @param plugin - The only plug-in to ask. */
  indexKind(type: string, plugin?: string): Promise<{ plugin: string; kind: IndexKind } | undefined>;
}

export async function kindOf(kinds: IndexKinds, { name, type, plugin }: PluginIndex): Promise<IndexKind> {
  const found = await kinds.indexKind(type, plugin);
  if (found) return found.kind;
  throw new SchemaError(
    'PLUGIN_MISSING',
    `The ${type} index ${spell(name)} is kept by the plug-in ${plugin}, and without that nothing can be written. ` +
      'Open the graph with the plug-in, or drop the index',
  );
}
