import type { MaybePromise } from '../../runtime/maybe-promise.js';
import { EMPTY_HEADER, type CommitHeader } from '../commit-header.js';
import type { View } from '../view.js';
import { type Change, changesSince } from './change-log.js';
import { type Area, AREAS } from './touched.js';

/** How many past commits a view may have been opened at and still use the cache. */
const REMEMBERED_COMMITS = 256;

/** All pages that answer one question, such as "the `name` of vertices". */
export interface Family<Content> {
  readonly area: Area;
  readonly name: string;
  /** By page number. */
  readonly pages: (Page<Content> | undefined)[];
  pageCount: number;
}

/** A page is filled bit by bit, as its slots are asked for. It holds from `since` to the cache's `epoch`. */
export interface Page<Content> {
  readonly family: Family<Content>;
  readonly number: number;
  readonly since: number;
  readonly content: Content;
  bytes: number;
  /** Whether it has been read since eviction last passed it. */
  used: boolean;
}

/**
 * What has been read from a persistent store, bounded in bytes.
 *
 * Time is counted in epochs, one for each commit that the cache has followed. A commit drops the pages that it
 * touched, so all that remain hold at the latest epoch. A view may use a page that is not newer than itself.
 */
export class PageCache {
  readonly capacity: number;
  bytes = 0;
  hits = 0;
  misses = 0;
  epoch = 0;
  #commit = EMPTY_HEADER.commit;
  #stamp = EMPTY_HEADER.stamp;
  readonly #epochOfStamp = new Map<number, number>([[this.#stamp, this.epoch]]);
  readonly #families = AREAS.map(() => new Map<string, Family<unknown>>());
  /** Oldest first. */
  readonly #pages = new Set<Page<unknown>>();

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  /** The epoch of a view that has just been opened. If the view is ahead, the cache catches up. */
  epochOf(view: View, header: Readonly<CommitHeader>): MaybePromise<number> {
    return this.#epochOfStamp.get(header.stamp) ?? this.#catchUp(view, header);
  }

  /** Follows a commit, if it comes right after the last one. */
  follow({ previousStamp, stamp, touched }: Change): void {
    if (previousStamp !== this.#stamp) return;
    touched.pages.forEach((pages, area) => {
      this.#families[area].forEach((family) => {
        if (pages === 'all') for (const page of Object.values(family.pages)) this.#drop(page);
        else pages?.forEach((number) => this.#drop(family.pages[number]));
      });
    });
    this.#advance(this.#commit + 1, stamp);
  }

  /** The family, if it has pages. Each name of an area must always be asked for with the same content. */
  family<Content>(area: Area, name: string): Family<Content> | undefined {
    return this.#families[area].get(name) as Family<Content> | undefined;
  }

  /** Adds an empty page that holds at the latest epoch. {@link grow} must be called for it next. */
  add<Content>(area: Area, name: string, number: number, content: Content): Page<Content> {
    const family = this.family<Content>(area, name) ?? { area, name, pages: [], pageCount: 0 };
    if (family.pageCount++ === 0) this.#families[area].set(name, family);
    const page = { family, number, since: this.epoch, content, bytes: 0, used: false };
    family.pages[number] = page;
    this.#pages.add(page);
    return page;
  }

  /** Counts what was put into a page. That may evict any page, this one too. */
  grow(page: Page<unknown>, bytes: number): void {
    if (page.family.pages[page.number] !== page) return;
    page.bytes += bytes;
    this.bytes += bytes;
    if (this.bytes > this.capacity) this.#evict();
  }

  clear(): void {
    for (const page of this.#pages) this.#drop(page);
  }

  async #catchUp(view: View, header: Readonly<CommitHeader>): Promise<number> {
    if (this.#pages.size > 0) {
      for (const change of await changesSince(this.#commit, view, header)) this.follow(change);
    }
    const epoch = this.#epochOfStamp.get(header.stamp);
    if (epoch !== undefined) return epoch;
    this.clear();
    this.#epochOfStamp.clear();
    this.#advance(header.commit, header.stamp);
    return this.epoch;
  }

  #advance(commit: number, stamp: number): void {
    this.#commit = commit;
    this.#stamp = stamp;
    this.#epochOfStamp.set(stamp, ++this.epoch);
    if (this.#epochOfStamp.size < 2 * REMEMBERED_COMMITS) return;
    for (const [old, epoch] of this.#epochOfStamp) {
      if (epoch <= this.epoch - REMEMBERED_COMMITS) this.#epochOfStamp.delete(old);
    }
  }

  /** A page that has been used gets a second chance. Going a little below the bound makes this rare. */
  #evict(): void {
    for (const page of this.#pages) {
      if (this.bytes <= 0.9 * this.capacity) return;
      if (page.used) {
        page.used = false;
        this.#pages.delete(page);
        this.#pages.add(page);
      } else {
        this.#drop(page);
      }
    }
  }

  #drop(page: Page<unknown> | undefined): void {
    if (!page) return;
    const { family } = page;
    family.pages[page.number] = undefined;
    if (--family.pageCount === 0) this.#families[family.area].delete(family.name);
    this.#pages.delete(page);
    this.bytes -= page.bytes;
  }
}
