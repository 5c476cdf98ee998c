import { findByKey, fitsInteger, type GraphWriter, type Value } from '@edgewise/core/internal';
import { batchesOf } from '@edgewise/core/storage';
import { IdMap, keyOf, NONE, SEVERAL } from './id-map.js';

/** Vertices that can be found by the value of one property. */
export interface KeyedVertices {
  /** Absent if they may have any label. */
  readonly label: string | undefined;
  readonly property: string;
  readonly ids: IdMap;
  /** If `ids` is filled on demand: makes it right for these values. */
  load?(writer: GraphWriter, values: readonly Value[]): Promise<void>;
}

/** Vertices of the graph. They are looked up in an index if there is one, and otherwise all read once. */
export class StoredKeys implements KeyedVertices {
  readonly label: string | undefined;
  readonly property: string;
  readonly ids = new IdMap();
  readonly #below: number;
  #isComplete = false;

  /** @param below - Only vertices with lesser ids are meant. */
  constructor(label: string | undefined, property: string, below: number) {
    this.label = label;
    this.property = property;
    this.#below = below;
  }

  async load(writer: GraphWriter, values: readonly Value[]): Promise<void> {
    const { label, property } = this;
    this.#isComplete ||= this.#below === 0 || (await writer.count('vertex', label)) === 0;
    if (this.#isComplete) return;
    if (label === undefined || !uniqueKeysOf(writer, label).includes(property)) return this.#scan(writer);
    const wanted = values.filter((value) => this.ids.find(keyOf(value)) === NONE).flatMap(spellings);
    const found = await findByKey(writer, 'vertex', label, property, wanted);
    found.forEach((ids, i) => ids.forEach((id) => this.#add(wanted[i], id)));
  }

  async #scan(writer: GraphWriter): Promise<void> {
    for await (const ids of batchesOf(writer.scan('vertex', this.label))) {
      if (ids[0] >= this.#below) break;
      const values = await writer.view.property('vertex', ids, this.property);
      values.forEach((value, i) => this.#add(value, ids[i]));
      await writer.cancellation.pause();
    }
    this.#isComplete = true;
  }

  #add(value: Value, id: number): void {
    if (value === null || id >= this.#below) return;
    const key = keyOf(value);
    const known = this.ids.find(key);
    if (known !== id) this.ids.set(key, known === NONE ? id : SEVERAL);
  }
}

/** The properties that each tell one vertex of a label from all others. */
export function uniqueKeysOf({ catalog }: GraphWriter, label: string): string[] {
  const indexes = catalog.propertyIndexes('vertex', label);
  return indexes.filter(({ unique, keys }) => unique && keys.length === 1).map(({ keys }) => keys[0]);
}

/** The values that are the same key, as a column of digits may have been read as text or as integers. */
function spellings(value: Value): Value[] {
  const key = keyOf(value);
  if (typeof key === 'number') return Number.isSafeInteger(key) ? [key, String(key)] : [key];
  if (!/^-?[1-9]\d{15,18}$/.test(key) || !fitsInteger(BigInt(key))) return [value];
  return [key, BigInt(key)];
}
