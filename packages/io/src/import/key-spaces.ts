import { ensureUniqueConstraint, type GraphWriter } from '@edgewise/core/internal';
import { IdMap } from './id-map.js';
import { type KeyedVertices, StoredKeys, uniqueKeysOf } from './stored-keys.js';

/** The property that holds a file's own ids, unless the file names another. */
export const ID_PROPERTY = 'id';

/** How the vertices of a file are told apart. */
export type VertexKey =
  /** By a property that is unique within a label, and gets a constraint that says so. */
  | { readonly kind: 'label'; readonly label: string; readonly property: string }
  /** By the file's own ids, which are unique within a group among the files of one import. */
  | {
      readonly kind: 'own';
      readonly group: string;
      readonly property: string;
      /** The ids mean nothing beyond their file, and so never get a constraint. */
      readonly isLocal?: boolean;
    };

/** Which vertices the keys at one end of a file's edges stand for. */
export type EndReference =
  | { readonly kind: 'own'; readonly group: string }
  /** What is left out is taken from the vertex files, or else from the graph. `hint` is a label in any case. */
  | { readonly kind: 'key'; readonly label?: string; readonly property?: string; readonly hint?: string };

/** Where to look for a key, in order. It is ambiguous if it is in two places of one tier. */
export type Tiers = readonly (readonly KeyedVertices[])[];

/** The vertices that an import has written under one {@link VertexKey}. */
export interface KeySpace extends KeyedVertices {
  readonly key: VertexKey;
  /** Those that had such keys before the import. */
  readonly earlier: StoredKeys;
  /** How many were added with each first label. */
  readonly added: Map<string, number>;
}

/** The map from the keys in an import's files to vertices. */
export class KeySpaces {
  readonly #spaces = new Map<string, KeySpace>();
  readonly #stored = new Map<string, StoredKeys>();
  readonly #firstNewId: number;

  constructor(firstNewId: number) {
    this.#firstNewId = firstNewId;
  }

  async spaceFor(writer: GraphWriter, key: VertexKey): Promise<KeySpace> {
    const { property } = key;
    const label = key.kind === 'label' ? key.label : undefined;
    const name = JSON.stringify([key.kind, key.kind === 'label' ? key.label : key.group, property]);
    const known = this.#spaces.get(name);
    if (known) return known;
    if (label !== undefined) await ensureUniqueConstraint(writer, 'vertex', label, [property]);
    const owner = key.kind === 'own' ? await labelLike(writer, key.group) : label;
    const earlier = this.#storedKeys(owner, property, this.#firstNewId);
    const space = { key, label, property, earlier, ids: new IdMap(), added: new Map<string, number>() };
    this.#spaces.set(name, space);
    return space;
  }

  async tiersFor(writer: GraphWriter, end: EndReference): Promise<Tiers> {
    if (end.kind === 'own') return this.#ownTiers(writer, end.group);
    const label = end.label ?? (await labelLike(writer, end.hint)) ?? end.hint;
    const spaces = [...this.#spaces.values()].filter(
      (space) =>
        (label === undefined || space.label === label) && space.property === (end.property ?? space.property),
    );
    if (spaces.length > 0) return [spaces, spaces.map(({ earlier }) => earlier)];
    if (end.property !== undefined) return [[this.#storedKeys(label, end.property)]];
    return [await this.#inGraph(writer, label)];
  }

  /**
   * Gives a constraint to each label that consists of vertices whose own ids have a name other than `id`.
   * That is how an edge file on a later day learns the name.
   */
  async declareNamedIds(writer: GraphWriter): Promise<void> {
    for (const { key, added } of this.#spaces.values()) {
      if (key.kind !== 'own' || key.isLocal || key.property === ID_PROPERTY) continue;
      for (const [label, count] of added) {
        if (count === (await writer.count('vertex', label)))
          await ensureUniqueConstraint(writer, 'vertex', label, [key.property]);
      }
    }
  }

  async #ownTiers(writer: GraphWriter, group: string): Promise<Tiers> {
    const spaces = [...this.#spaces.values()].filter(({ key }) => key.kind === 'own' && key.group === group);
    const label = await labelLike(writer, group);
    if (spaces.length > 0) {
      // Without a label, nothing tells the earlier vertices of a group from those of another.
      const isOpen = group === '' || label !== undefined;
      return [spaces, isOpen ? spaces.map(({ earlier }) => earlier) : []];
    }
    const hasIds = label === undefined && (await writer.counts.of('key', ID_PROPERTY)) > 0;
    if (hasIds) return [[this.#storedKeys(undefined, ID_PROPERTY)], await this.#inGraph(writer, undefined)];
    return this.tiersFor(writer, { kind: 'key', label });
  }

  /** The unique keys that the graph has for a label, or for any label; or else `id`, as the graph spells it. */
  async #inGraph(writer: GraphWriter, label: string | undefined): Promise<StoredKeys[]> {
    const indexes = writer.catalog.ownIndexes.filter(({ kind }) => kind === 'vertex');
    const labels = label === undefined ? new Set(indexes.map((index) => index.label)) : [label];
    const keyed = [...labels].flatMap((name) =>
      uniqueKeysOf(writer, name).map((property) => this.#storedKeys(name, property)),
    );
    if (keyed.length > 0) return keyed;
    for (const property of [ID_PROPERTY, 'Id', 'ID']) {
      if ((await writer.counts.of('key', property)) > 0) return [this.#storedKeys(label, property)];
    }
    return [this.#storedKeys(label, ID_PROPERTY)];
  }

  #storedKeys(label: string | undefined, property: string, below = Infinity): StoredKeys {
    const name = JSON.stringify([label, property, below]);
    const stored = this.#stored.get(name) ?? new StoredKeys(label, property, below);
    this.#stored.set(name, stored);
    return stored;
  }
}

/** The label in use that a name stands for, in whatever letter case. */
async function labelLike(writer: GraphWriter, name: string | undefined): Promise<string | undefined> {
  if (!name) return undefined;
  const labels = [...(await writer.counts.all('vertex')).keys()];
  return labels.includes(name) ? name : labels.find((label) => label.toLowerCase() === name.toLowerCase());
}
