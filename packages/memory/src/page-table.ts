import { Map as PersistentMap } from 'immutable';

/** How to make the pages of a table. */
export interface PageType<Page> {
  readonly empty: () => Page;
  readonly copy: (page: Page) => Page;
}

/** Pages by number, copied on write. */
export class PageTable<Page> {
  readonly #type: PageType<Page>;
  #pages: PersistentMap<number, Page>;
  /** Pages that have been looked up. An array finds them again faster than the persistent map. */
  readonly #recent: (Page | undefined)[] = [];
  /** The numbers of the pages that this table has made or copied. */
  #owned: Set<number> | undefined;
  #numbers: readonly number[] | undefined;
  /** The number of the page that was edited last, as edits come in runs. */
  #edited = -1;

  constructor(type: PageType<Page>, pages = PersistentMap<number, Page>(), numbers?: readonly number[]) {
    this.#type = type;
    this.#pages = pages;
    this.#numbers = numbers;
  }

  /** A table with the same pages, in constant time. This one must not be written afterwards. */
  fork(): PageTable<Page> {
    return new PageTable(this.#type, this.#pages, this.#numbers);
  }

  get isEmpty(): boolean {
    return this.#pages.size === 0;
  }

  /** The numbers of the pages, ascending. */
  get numbers(): readonly number[] {
    return (this.#numbers ??= [...this.#pages.keys()].sort((a, b) => a - b));
  }

  get(number: number): Page | undefined {
    const recent = this.#recent[number];
    if (recent !== undefined) return recent;
    const page = this.#pages.get(number);
    if (page !== undefined) this.#recent[number] = page;
    return page;
  }

  /** The page, made or copied if need be, to be changed in place. */
  edit(number: number): Page {
    const found = this.#recent[number] ?? this.#pages.get(number);
    const isOwned = number === this.#edited || this.#owned?.has(number);
    this.#edited = number;
    if (found !== undefined && isOwned) return found;

    const page = found === undefined ? this.#type.empty() : this.#type.copy(found);
    if (found === undefined) this.#numbers = undefined;
    this.#pages = this.#pages.set(number, page);
    this.#recent[number] = page;
    (this.#owned ??= new Set()).add(number);
    return page;
  }

  delete(number: number): void {
    this.#pages = this.#pages.delete(number);
    this.#recent[number] = undefined;
    this.#numbers = undefined;
  }
}
