import { StorageError } from '../../errors/errors.js';
import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import type { CommitHeader } from '../../storage/commit-header.js';
import type { ElementKind } from '../../storage/contract.js';
import { fromUtf8, keyIn, Space, toUtf8 } from '../../storage/keyspace.js';
import type { View } from '../../storage/view.js';
import { compareStrings } from '../../values/strings.js';
import type { Index, IndexPlace, PluginIndex, PropertyIndex } from '../indexes/definition.js';
import { isUnique, NO_SCHEMA, type SchemaData, type TypeData, type ValidationMode } from './schema-data.js';
import { requireShape, type StoredCatalog } from './stored-shape.js';

export const CATALOG_KEY = keyIn(Space.meta, [1]);

type ByLabel<T> = Readonly<Record<ElementKind, Map<string, T>>>;

/** An index before it has been given its place. */
export type UnplacedIndex = Omit<Index, keyof IndexPlace>;

/** What has been declared about a graph, as of one commit. It is never changed. */
export class Catalog {
  /** The `catalogStamp` of the heads that it belongs to. */
  readonly stamp: number;
  /** The declarations themselves. */
  readonly data: SchemaData;
  /** Whether there is nothing that a write must keep up or obey. */
  readonly isEmpty: boolean;
  /** Whether a write can break anything but uniqueness. */
  readonly hasRules: boolean;
  /** The mode that is in force. */
  readonly validation: ValidationMode;
  /** The indexes that core keeps, with those of constraints. */
  readonly ownIndexes: readonly PropertyIndex[];
  /** The indexes that plug-ins keep. */
  readonly pluginIndexes: readonly PluginIndex[];
  readonly #types: ByLabel<TypeData> = byLabel();
  readonly #families: ByLabel<string[]> = byLabel();
  readonly #indexes: ByLabel<PropertyIndex[]> = byLabel();

  /** @param data - Its types must not extend each other in a circle. */
  constructor(stamp = 0, data = NO_SCHEMA, placeOf: (index: UnplacedIndex) => IndexPlace = noPlace) {
    this.stamp = stamp;
    this.data = data;
    this.validation = data.validation ?? (data.types.length > 0 ? 'strict' : 'none');
    const checksTypes = this.validation === 'closed' || (this.validation !== 'none' && data.types.length > 0);
    this.hasRules = checksTypes || data.constraints.some(({ type }) => type !== 'unique');
    this.isEmpty = !this.hasRules && data.indexes.length + data.constraints.length === 0;

    for (const type of data.types) this.#types[type.kind].set(type.label, type);
    for (const { kind, label } of data.types.toSorted((a, b) => compareStrings(a.label, b.label))) {
      for (const ancestor of this.lineage(kind, label)) append(this.#families[kind], ancestor.label, label);
    }

    const indexes = this.#unplacedIndexes().map((index): Index => ({ ...index, ...placeOf(index) }));
    this.pluginIndexes = indexes.filter((index): index is PluginIndex => index.plugin !== undefined);
    this.ownIndexes = indexes
      .filter(({ plugin }) => plugin === undefined)
      .map((index) => ({ ...index, label: index.labels[0] }));
    const narrowestFirst = this.ownIndexes.toSorted((a, b) => a.covers.size - b.covers.size);
    for (const index of narrowestFirst) {
      for (const label of index.covers) append(this.#indexes[index.kind], label, index);
    }
  }

  /** All indexes, by name. */
  get indexes(): Index[] {
    return [...this.ownIndexes, ...this.pluginIndexes].sort((a, b) => compareStrings(a.name, b.name));
  }

  /** A label together with those of the declared types that extend it, in order. */
  family(kind: ElementKind, label: string): readonly string[] {
    return this.#families[kind].get(label) ?? [label];
  }

  /** The declared type of a label, if it has one. */
  type(kind: ElementKind, label: string): TypeData | undefined {
    return this.#types[kind].get(label);
  }

  /** The declared type of a label, followed by those that it extends. */
  lineage(kind: ElementKind, label: string): TypeData[] {
    const types: TypeData[] = [];
    for (let type = this.type(kind, label); type;) {
      types.push(type);
      type = type.parent === undefined ? undefined : this.type(kind, type.parent);
    }
    return types;
  }

  /**
   * The indexes that have all elements of a label: its own, and then those of the types that it extends,
   * which have other elements too.
   */
  propertyIndexes(kind: ElementKind, label: string): readonly PropertyIndex[] {
    return this.#indexes[kind].get(label) ?? [];
  }

  /** What is stored under {@link CATALOG_KEY}. */
  encode(): Uint8Array {
    const places = this.indexes.map(({ name, space, stamp }) => [name, { space, stamp }]);
    return toUtf8(JSON.stringify({ data: this.data, places }));
  }

  #unplacedIndexes(): UnplacedIndex[] {
    const ofConstraints = this.data.constraints.filter(isUnique).map(({ name, kind, label, keys }) => ({
      name,
      type: 'range',
      kind,
      labels: [label],
      keys,
      unique: true,
    }));
    return [...ofConstraints, ...this.data.indexes.map((index) => ({ ...index, unique: false }))].map(
      (index) => ({
        ...index,
        covers: new Set(index.labels.flatMap((label) => this.family(index.kind, label))),
      }),
    );
  }
}

export function loadCatalog(view: View, { catalogStamp }: Readonly<CommitHeader>): MaybePromise<Catalog> {
  if (catalogStamp === 0) return new Catalog();
  return andThen(view.entries([CATALOG_KEY]), ([entry = new Uint8Array()]) => {
    try {
      const stored = JSON.parse(fromUtf8(entry)) as StoredCatalog;
      requireShape(stored);
      const places = new Map(stored.places);
      return new Catalog(catalogStamp, stored.data, (index) => places.get(index.name) ?? noPlace(index));
    } catch (cause) {
      throw new StorageError('CORRUPTED', "The graph's schema is damaged", { cause });
    }
  });
}

function noPlace({ name }: UnplacedIndex): never {
  throw new TypeError(`The index ${name} has no place in the keyspace`);
}

function byLabel<T>(): ByLabel<T> {
  return { vertex: new Map(), edge: new Map() };
}

function append<T>(lists: Map<string, T[]>, label: string, item: T): void {
  lists.set(label, [...(lists.get(label) ?? []), item]);
}
