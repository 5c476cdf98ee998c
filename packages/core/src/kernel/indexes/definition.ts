import type { ElementKind } from '../../storage/contract.js';
import type { IndexData, IndexOptions } from '../catalog/schema-data.js';

/** Where the entries of an index lie. An index that is built anew gets another place. */
export interface IndexPlace {
  /** The space of the keyspace that is its alone. */
  readonly space: number;
  /** Random, so that it tells this index from any other that has had the same name or space. */
  readonly stamp: number;
}

/** An index of any type, as the catalog has it. */
export interface Index extends IndexData, IndexPlace {
  /** Whether it belongs to a constraint, whose name it has. */
  readonly unique: boolean;
  /** Its labels, with those of the declared types that extend them. */
  readonly covers: ReadonlySet<string>;
}

/** An index that core keeps. It has every element of its label, also those that lack the properties. */
export interface PropertyIndex extends Index {
  readonly name: string;
  readonly kind: ElementKind;
  readonly label: string;
  readonly keys: readonly string[];
}

/**
 * An index that a plug-in keeps.
 * @experimental
 */
export interface PluginIndex extends Index {
  /** The name of the plug-in. */
  readonly plugin: string;
  /** Its settings, as the plug-in accepted them. */
  readonly options: IndexOptions;
}
