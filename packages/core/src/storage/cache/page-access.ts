import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import { PAGE_SIZE, pageOf, slotOf } from '../pages.js';
import type { Family, Page, PageCache } from './page-cache.js';
import type { Area, Touched } from './touched.js';

const PAGE_OVERHEAD = 200;
const SLOTS_BYTES = PAGE_OVERHEAD + 8 * PAGE_SIZE;
const NO_SLOTS: readonly undefined[] = new Array<undefined>(PAGE_SIZE).fill(undefined);

/** The content of a page of ids. A slot that has not been read yet is `undefined`. */
type Slots<T> = (T | undefined)[];

/**
 * One view's way into the cache. It gives the view only pages that hold for it. A transaction goes past
 * the pages that it has touched, so nothing uncommitted is ever cached.
 */
export class PageAccess {
  readonly cache: PageCache;
  readonly #epoch: number;
  readonly #touched: Touched | undefined;

  constructor(cache: PageCache, epoch: number, touched?: Touched) {
    this.cache = cache;
    this.#epoch = epoch;
    this.#touched = touched;
  }

  /** Answers for each id from the cache, and loads what is not there in one call. */
  read<T>(
    area: Area,
    name: string,
    ids: readonly number[],
    load: (ids: readonly number[]) => MaybePromise<readonly T[]>,
    sizeOf: (value: NonNullable<T>) => number,
  ): MaybePromise<readonly T[]> {
    const { found, missing } = this.lookUp<T>(area, name, ids);
    if (missing.length === 0) return found as T[];
    return andThen(load(missing.map((position) => ids[position])), (loaded) => {
      missing.forEach((position, i) => {
        const value = (found[position] = loaded[i]);
        if (value !== undefined)
          this.fill(area, name, ids[position], value, value === null ? 0 : sizeOf(value));
      });
      return found as T[];
    });
  }

  /** What the cache has for each id, and the positions for which it has nothing. */
  lookUp<T>(area: Area, name: string, ids: readonly number[]): { found: Slots<T>; missing: number[] } {
    const family = this.cache.family<Slots<T>>(area, name);
    const found = new Array<T | undefined>(ids.length);
    const missing: number[] = [];
    for (let i = 0; i < ids.length;) {
      const number = pageOf(ids[i]);
      const slots = this.#page(family, number)?.content ?? NO_SLOTS;
      for (const first = number * PAGE_SIZE; i < ids.length; i++) {
        const slot = ids[i] - first;
        if (slot < 0 || slot >= slots.length) break;
        const value = slots[slot];
        if (value === undefined) missing.push(i);
        else found[i] = value;
      }
    }
    this.cache.hits += ids.length - missing.length;
    this.cache.misses += missing.length;
    return { found, missing };
  }

  fill<T>(area: Area, name: string, id: number, value: T, bytes: number): void {
    const number = pageOf(id);
    const page = this.#pageToFill<Slots<T>>(area, name, number, bytes, () => NO_SLOTS.slice());
    if (!page || page.content[slotOf(id)] !== undefined) return;
    page.content[slotOf(id)] = value;
    this.cache.grow(page, page.bytes === 0 ? SLOTS_BYTES + bytes : bytes);
  }

  /** Reads from an area whose pages are maps. */
  get<T>(area: Area, number: number, key: string): T | undefined {
    const value = this.#page(this.cache.family<Map<string, T>>(area, ''), number)?.content.get(key);
    if (value === undefined) this.cache.misses++;
    else this.cache.hits++;
    return value;
  }

  set<T>(area: Area, number: number, key: string, value: T, bytes: number): void {
    const page = this.#pageToFill(area, '', number, bytes, () => new Map<string, T>());
    if (!page || page.content.has(key)) return;
    page.content.set(key, value);
    this.cache.grow(page, (page.bytes === 0 ? PAGE_OVERHEAD : 0) + 64 + key.length + bytes);
  }

  /** Whether one thing of this size is worth the room that it would take. */
  admits(bytes: number): boolean {
    return bytes < this.cache.capacity / 4;
  }

  #page<Content>(family: Family<Content> | undefined, number: number): Page<Content> | undefined {
    const page = family?.pages[number];
    if (!page || page.since > this.#epoch || this.#touched?.has(page.family.area, number)) return undefined;
    page.used = true;
    return page;
  }

  #pageToFill<Content>(
    area: Area,
    name: string,
    number: number,
    bytes: number,
    empty: () => Content,
  ): Page<Content> | undefined {
    if (!this.admits(bytes) || this.#touched?.has(area, number)) return undefined;
    const page = this.cache.family<Content>(area, name)?.pages[number];
    if (page) return page.since <= this.#epoch ? page : undefined;
    // An older view cannot know whether the page has been touched since.
    return this.#epoch === this.cache.epoch ? this.cache.add(area, name, number, empty()) : undefined;
  }
}
