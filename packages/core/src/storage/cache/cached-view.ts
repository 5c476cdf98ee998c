import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import { toBinaryString } from '../../values/bytes.js';
import type { PropertyRecord } from '../../values/property-record.js';
import { sizeOf, sizeOfRecord } from '../../values/size.js';
import type { Value } from '../../values/value.js';
import type {
  Cursor,
  EdgeDirection,
  EdgeEnds,
  ElementKind,
  EntryBatch,
  KeyRange,
  NeighborBatch,
} from '../contract.js';
import { readInBoundedParts } from '../record-sizes.js';
import type { View } from '../view.js';
import { BYTES_OVERHEAD, cachedRanges, cachedScan } from './cached-cursors.js';
import { cachedNeighbors, labelsName } from './cached-neighbors.js';
import type { PageAccess } from './page-access.js';
import { Area, hashedPage } from './touched.js';

const PROPERTY_AREA = { vertex: Area.vertexProperties, edge: Area.edgeProperties } as const;

/** The families of an area of properties are named for their keys, but for this one. */
const WHOLE_RECORDS = '\ud800';
/** Starts the name of a family of degrees, which shares its area with the neighbours. */
const DEGREES = '#';

/** A view of a persistent store that reads through the cache. */
export class CachedView implements View {
  readonly #view: View;
  readonly #pages: PageAccess;

  constructor(view: View, pages: PageAccess) {
    this.#view = view;
    this.#pages = pages;
  }

  scan(kind: ElementKind, label?: string): Cursor<readonly number[]> {
    return cachedScan(this.#pages, this.#view, kind, label);
  }

  vertexLabels(ids: readonly number[]): MaybePromise<readonly (readonly string[] | undefined)[]> {
    return this.#pages.read(
      Area.vertex,
      '',
      ids,
      (missing) => this.#view.vertexLabels(missing),
      sizeOfLabels,
    );
  }

  edgeEnds(ids: readonly number[]): MaybePromise<readonly (EdgeEnds | undefined)[]> {
    return this.#pages.read(Area.edge, '', ids, (missing) => this.#view.edgeEnds(missing), sizeOfEnds);
  }

  properties(
    kind: ElementKind,
    ids: readonly number[],
  ): MaybePromise<readonly (PropertyRecord | undefined)[]> {
    const load = (missing: readonly number[]): ReturnType<View['properties']> =>
      this.#view.properties(kind, missing);
    return this.#pages.read(PROPERTY_AREA[kind], WHOLE_RECORDS, ids, load, sizeOfRecord);
  }

  property(kind: ElementKind, ids: readonly number[], key: string): MaybePromise<readonly Value[]> {
    // No stored key is ill-formed, so none can be taken for the name of the whole records.
    if (key === WHOLE_RECORDS) return ids.map(() => null);
    return this.#pages.read(
      PROPERTY_AREA[kind],
      key,
      ids,
      // A backend may have to read the whole records to pick one property.
      (missing) => readInBoundedParts(this, kind, missing, (part) => this.#view.property(kind, part, key)),
      sizeOf,
    );
  }

  neighbors(
    ids: readonly number[],
    direction: EdgeDirection,
    labels?: readonly string[],
  ): Cursor<NeighborBatch> {
    return cachedNeighbors(this.#pages, this.#view, ids, direction, labels);
  }

  degrees(
    ids: readonly number[],
    direction: EdgeDirection,
    labels?: readonly string[],
  ): MaybePromise<readonly number[]> {
    const name = DEGREES + labelsName(labels);
    return this.#pages.read(
      Area[direction],
      name,
      ids,
      (missing) => this.#view.degrees(missing, direction, labels),
      sizeOf,
    );
  }

  entries(keys: readonly Uint8Array[]): MaybePromise<readonly (Uint8Array | undefined)[]> {
    const found: (Uint8Array | undefined)[] = [];
    const missing: { position: number; name: string }[] = [];
    for (let position = 0; position < keys.length; position++) {
      const name = toBinaryString(keys[position]);
      const cached = this.#pages.get<Uint8Array | null>(Area.entry, hashedPage(name), name);
      if (cached === undefined) missing.push({ position, name });
      found.push(cached ?? undefined);
    }
    if (missing.length === 0) return found;
    return andThen(this.#view.entries(missing.map(({ position }) => keys[position])), (loaded) => {
      missing.forEach(({ position, name }, i) => {
        const value = (found[position] = loaded[i]) ?? null;
        this.#pages.set(Area.entry, hashedPage(name), name, value, value ? BYTES_OVERHEAD + value.length : 0);
      });
      return found;
    });
  }

  scanEntries(ranges: readonly KeyRange[], reverse: boolean): Cursor<EntryBatch> {
    return cachedRanges(this.#pages, this.#view, ranges, reverse);
  }

  close(): MaybePromise<void> {
    return this.#view.close();
  }
}

function sizeOfLabels(labels: readonly string[]): number {
  return 48 + 8 * labels.length;
}

function sizeOfEnds(): number {
  return 48;
}
