import type { IndexKind } from '../kernel/indexes/kinds.js';
import type { FunctionDefinition, ProcedureDefinition } from './functions/definition.js';
import type { Language } from './language.js';

/**
 * Adds to what a graph can do. Give it to `Graph.open` in `plugins`.
 * @experimental
 */
export interface Plugin {
  /** Unique among a graph's plug-ins. The catalog records it for each index that the plug-in keeps. */
  readonly name: string;
  /** What queries may CALL. */
  readonly procedures?: readonly ProcedureDefinition[];
  /** What queries may use in expressions. */
  readonly functions?: readonly FunctionDefinition[];
  /** The query languages that it brings. Of two with one name, that of the later plug-in is used. */
  readonly languages?: readonly Language[];
  /** The types of index that it keeps. */
  readonly indexKinds?: readonly IndexKind[];
}

/**
 * A plug-in whose code is loaded when it is first needed.
 * @experimental
 */
export interface LazyPlugin {
  /** The name of the plug-in that {@link load} gives. */
  readonly name: string;
  /** How the names of its procedures and functions start, such as `'algo.'`. */
  readonly prefixes: readonly string[];
  /** The names of its languages, with their aliases. */
  readonly languages?: readonly string[];
  /** Loads the plug-in. Later writes to the graph wait for it, so it should make none itself. */
  load(): Promise<Plugin>;
}
