import { type GroupKey, groupKey } from '../../../values/equality.js';
import { EdgeRef, type PathRef, VertexRef } from '../../../values/references.js';
import type { Value, ValueList, ValueMap } from '../../../values/value.js';
import { Token } from '../builder/tokens.js';

/** A value without parts, in the form that the whole engine shares. */
export type Scalar = Exclude<Value, ValueList | ValueMap | PathRef>;
export type Element = VertexRef | EdgeRef;

/** What a traverser can hold. Unlike a stored map, a Gremlin map takes any item as a key. */
export type Item = Scalar | ItemList | Token | AnyComposite;
export type ItemList = readonly Item[];
export type AnyComposite = ItemMap | ItemSet | Entry | Property | ItemPath | EdgeSet;

/** The base of the items that only Gremlin has. */
export abstract class Composite {
  abstract readonly kind: string;
}

export class Entry extends Composite {
  readonly kind = 'entry';
  readonly key: Item;
  readonly value: Item;

  constructor(key: Item, value: Item) {
    super();
    this.key = key;
    this.value = value;
  }
}

export class ItemMap extends Composite {
  readonly kind = 'map';
  readonly #entries = new Map<GroupKey, Entry>();

  constructor(entries: Iterable<Entry> = []) {
    super();
    for (const entry of entries) this.#entries.set(keyOf(entry.key), entry);
  }

  get size(): number {
    return this.#entries.size;
  }

  get(key: Item): Item | undefined {
    return this.#entries.get(keyOf(key))?.value;
  }

  set(key: Item, value: Item): this {
    this.#entries.set(keyOf(key), new Entry(key, value));
    return this;
  }

  entries(): Entry[] {
    return [...this.#entries.values()];
  }
}

/** A map whose values are trees. */
export class ItemTree extends ItemMap {}

export class ItemSet extends Composite {
  readonly kind = 'set';
  readonly #items = new Map<GroupKey, Item>();

  constructor(items: Iterable<Item> = []) {
    super();
    for (const item of items) this.add(item);
  }

  get size(): number {
    return this.#items.size;
  }

  has(item: Item): boolean {
    return this.#items.has(keyOf(item));
  }

  add(item: Item): void {
    const key = keyOf(item);
    if (!this.#items.has(key)) this.#items.set(key, item);
  }

  items(): Item[] {
    return [...this.#items.values()];
  }
}

export class Property extends Composite {
  readonly kind = 'property';
  readonly element: Element;
  readonly key: string;
  readonly value: Item;

  constructor(element: Element, key: string, value: Item) {
    super();
    this.element = element;
    this.key = key;
    this.value = value;
  }
}

export class ItemPath extends Composite {
  readonly kind = 'path';
  readonly objects: ItemList;
  readonly labels: readonly (readonly string[])[];

  constructor(objects: ItemList, labels: readonly (readonly string[])[]) {
    super();
    this.objects = objects;
    this.labels = labels;
  }
}

/** A subgraph: the ids of some edges, and of their ends. */
export class EdgeSet extends Composite {
  readonly kind = 'subgraph';
  readonly vertices = new Set<number>();
  readonly edges = new Set<number>();
}

export function isList(item: unknown): item is ItemList {
  return Array.isArray(item);
}

export function isComposite(item: unknown): item is AnyComposite {
  return item instanceof Composite;
}

export function isElement(item: unknown): item is Element {
  return item instanceof VertexRef || item instanceof EdgeRef;
}

export function isScalar(item: Item): item is Scalar {
  return typeof item !== 'object' || !(isList(item) || item instanceof Composite || item instanceof Token);
}

/** The members of a list, a set, a path or a vector. */
export function membersOf(item: Item): ItemList | undefined {
  if (isList(item)) return item;
  if (item instanceof ItemSet) return item.items();
  if (item instanceof ItemPath) return item.objects;
  return item instanceof Float32Array ? Array.from(item) : undefined;
}

/** What `unfold()` gives: the members of a collection, the entries of a map, or else the item itself. */
export function unfolded(item: Item): ItemList {
  return item instanceof ItemMap ? item.entries() : (membersOf(item) ?? [item]);
}

/** Gives the same key to the items that `dedup()` and grouping take as one. */
export function keyOf(item: Item): GroupKey {
  if (isScalar(item)) return groupKey(item);
  return `\0${spelled(item)}`;
}

function spelled(item: Item): string {
  if (isScalar(item)) {
    const key = groupKey(item);
    return typeof key === 'string' ? `${key.length}"${key}` : String(key);
  }
  if (isList(item)) return `[${item.map(spelled).join()}]`;
  if (item instanceof Token) return `${item.group}.${item.name}`;
  switch (item.kind) {
    case 'map':
      return `Map{${item.entries().map(spelled).sort().join()}}`;
    case 'set':
      return `Set{${item.items().map(spelled).sort().join()}}`;
    case 'entry':
      return `Entry${spelled([item.key, item.value])}`;
    case 'property':
      // As in TinkerPop, the properties of edges have no identity.
      return `Property${spelled([item.element instanceof VertexRef ? item.element : null, item.key, item.value])}`;
    case 'path':
      return `Path${spelled(item.objects)}`;
    case 'subgraph':
      return `Subgraph${spelled([...item.edges])}`;
  }
}
