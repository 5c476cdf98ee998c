import { toBinaryString } from '../../values/bytes.js';
import type { EdgeColumns, ElementKind } from '../contract.js';
import { spaceOf } from '../keyspace.js';
import { pageOf } from '../pages.js';

/** The kinds of page. A write ends pages by their area and number. The change log stores these numbers. */
export const Area = {
  vertex: 0,
  vertexProperties: 1,
  vertexScan: 2,
  edge: 3,
  edgeProperties: 4,
  edgeScan: 5,
  out: 6,
  in: 7,
  /** A page of single keyspace entries holds those with one hash. */
  entry: 8,
  /** A page of keyspace ranges holds those of one space. */
  range: 9,
} as const;
export type Area = (typeof Area)[keyof typeof Area];

export const AREAS: readonly Area[] = Object.values(Area);

const HASHED_PAGES = 1024;

export function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}

/** The page of something that is found by a text rather than an id. */
export function hashedPage(text: string): number {
  return (hashOf(text) >>> 8) % HASHED_PAGES;
}

/** The page of the scan of a label, or of the scan of everything. */
export function scanPage(label: string | undefined): number {
  return label === undefined ? HASHED_PAGES : hashedPage(label);
}

/** The pages that a transaction has written to. */
export class Touched {
  /** By area. */
  readonly pages: (Set<number> | 'all' | undefined)[] = [];

  has(area: Area, page: number): boolean {
    const pages = this.pages[area];
    return pages !== undefined && (pages === 'all' || pages.has(page));
  }

  /** @param labels - Given for new vertices. Others may have had any label. */
  vertices(ids: readonly number[], labels?: readonly (readonly string[])[]): void {
    this.#ids(Area.vertex, ids);
    this.#ids(Area.vertexProperties, ids);
    if (!labels) {
      this.pages[Area.vertexScan] = 'all';
      return;
    }
    for (const distinct of new Set(labels)) this.#labels(Area.vertexScan, distinct);
  }

  edges({ ids, labels, sources, targets }: EdgeColumns): void {
    this.#ids(Area.edge, ids);
    this.#ids(Area.edgeProperties, ids);
    this.#ids(Area.out, sources);
    this.#ids(Area.in, targets);
    this.#labels(Area.edgeScan, labels);
  }

  properties(kind: ElementKind, ids: readonly number[]): void {
    this.#ids(Area[`${kind}Properties`], ids);
  }

  entries(keys: readonly Uint8Array[]): void {
    for (const key of keys) {
      this.#add(Area.entry, hashedPage(toBinaryString(key)));
      this.#add(Area.range, spaceOf(key));
    }
  }

  #ids(area: Area, ids: readonly number[]): void {
    let last = -1;
    for (const id of ids) {
      const page = pageOf(id);
      if (page !== last) this.#add(area, (last = page));
    }
  }

  #labels(area: Area, labels: readonly string[]): void {
    this.#add(area, scanPage(undefined));
    let last: string | undefined;
    for (const label of labels) {
      if (label !== last) this.#add(area, scanPage((last = label)));
    }
  }

  #add(area: Area, page: number): void {
    const pages = (this.pages[area] ??= new Set());
    if (pages !== 'all') pages.add(page);
  }
}
