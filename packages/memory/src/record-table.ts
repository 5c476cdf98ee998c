import {
  PAGE_SIZE,
  pageOf,
  type PropertyRecord,
  sameNames,
  slotOf,
  type Value,
} from '@edgewise/core/storage';
import { PageTable, type PageType } from './page-table.js';

/**
 * Rows of values by id. A page has a column for each position rather than for each key, so its size does not
 * depend on how many different keys there are.
 */
interface RowPage {
  /** The keys of each row; `undefined` where there is no row. */
  readonly shapes: (readonly string[] | undefined)[];
  readonly columns: Value[][];
  rowCount: number;
  /** The keys that every row has, if it is known that they agree. */
  onlyShape: readonly string[] | undefined;
}

const ROW_PAGE: PageType<RowPage> = {
  empty: () => ({
    shapes: new Array<undefined>(PAGE_SIZE).fill(undefined),
    columns: [],
    rowCount: 0,
    onlyShape: undefined,
  }),
  copy: ({ shapes, columns, rowCount, onlyShape }) => ({
    shapes: shapes.slice(),
    columns: columns.map((column) => column.slice()),
    rowCount,
    onlyShape,
  }),
};

const NO_ROWS = ROW_PAGE.empty();
const NULLS = new Array<Value>(PAGE_SIZE).fill(null);

/** For how many keys a table remembers where their columns are. */
const MAX_KNOWN_KEYS = 64;

/** A record for each id, stored as columns. */
export class RecordTable {
  readonly #pages: PageTable<RowPage>;
  /** For keys that were read of many rows: their column in each page whose rows agree, until the next write. */
  #known: Map<string, (readonly Value[] | undefined)[]> | undefined;

  constructor(pages = new PageTable(ROW_PAGE)) {
    this.#pages = pages;
  }

  fork(): RecordTable {
    return new RecordTable(this.#pages.fork());
  }

  /** The keys of each record. */
  keys(ids: readonly number[]): (readonly string[] | undefined)[] {
    const shapes = new Array<readonly string[] | undefined>(ids.length);
    let number = -1;
    let page = NO_ROWS;
    for (let i = 0; i < ids.length; i++) {
      const id = ids[i];
      if (pageOf(id) !== number) page = this.#pages.get((number = pageOf(id))) ?? NO_ROWS;
      shapes[i] = page.shapes[slotOf(id)];
    }
    return shapes;
  }

  record(id: number): PropertyRecord | undefined {
    const { shapes, columns } = this.#pages.get(pageOf(id)) ?? NO_ROWS;
    const slot = slotOf(id);
    const keys = shapes[slot];
    return keys && { keys, values: keys.map((_, position) => columns[position][slot]) };
  }

  /** The value at a position of a record that is there. */
  valueAt(id: number, position: number): Value {
    return (this.#pages.get(pageOf(id)) ?? NO_ROWS).columns[position][slotOf(id)];
  }

  column(ids: readonly number[], key: string): Value[] {
    const values = new Array<Value>(ids.length);
    const known = ids.length < PAGE_SIZE ? undefined : this.#knownColumns(key);
    let last: readonly string[] | undefined;
    let position = -1;
    for (let i = 0; i < ids.length;) {
      const number = pageOf(ids[i]);
      let column = known?.[number];
      let agree = true;
      if (column === undefined) {
        const { shapes, columns, onlyShape } = this.#pages.get(number) ?? NO_ROWS;
        // The slots of absent rows are null in every column, so they need no shape.
        const shape = onlyShape ?? shapes[slotOf(ids[i])];
        if (shape !== last) position = (last = shape)?.indexOf(key) ?? -1;
        column = position < 0 ? NULLS : columns[position];
        agree = onlyShape !== undefined;
        if (known && agree) known[number] = column;
      }
      if (agree) i = readStretch(column, number * PAGE_SIZE, ids, i, values);
      else values[i] = column[slotOf(ids[i++])];
    }
    return values;
  }

  /** Adds, replaces or, given no keys, removes the record of an id. */
  set(id: number, keys: readonly string[] | undefined, values: readonly Value[] = []): void {
    const number = pageOf(id);
    const slot = slotOf(id);
    const page = this.#pages.edit(number);
    this.#known = undefined;
    const { shapes, columns } = page;
    page.rowCount += Number(keys !== undefined) - Number(shapes[slot] !== undefined);
    const shape = (shapes[slot] = keys === page.onlyShape ? keys : keys && shared(keys));
    if (shape && shape !== page.onlyShape) page.onlyShape = page.rowCount === 1 ? shape : undefined;
    while (columns.length < values.length) columns.push(new Array<Value>(PAGE_SIZE).fill(null));
    for (let position = 0; position < columns.length; position++) {
      columns[position][slot] = position < values.length ? values[position] : null;
    }
    if (page.rowCount === 0) this.#pages.delete(number);
  }

  #knownColumns(key: string): (readonly Value[] | undefined)[] {
    if (!this.#known || this.#known.size > MAX_KNOWN_KEYS) this.#known = new Map();
    let columns = this.#known.get(key);
    if (!columns) this.#known.set(key, (columns = []));
    return columns;
  }
}

/** Reads the ids from a position on, as long as they are in the page that begins with `first`. Gives the next position. */
function readStretch(
  column: readonly Value[],
  first: number,
  ids: readonly number[],
  i: number,
  values: Value[],
): number {
  for (const size = column.length; i < ids.length; i++) {
    const slot = ids[i] - first;
    if (slot < 0 || slot >= size) break;
    values[i] = column[slot];
  }
  return i;
}

const RECENT_SHAPES = 16;
const recentShapes: (readonly string[])[] = [];

/** Gives one array for lists of names that are alike and come close together. */
function shared(names: readonly string[]): readonly string[] {
  for (const recent of recentShapes) {
    if (sameNames(recent, names)) return recent;
  }
  if (recentShapes.unshift(names) > RECENT_SHAPES) recentShapes.pop();
  return names;
}
