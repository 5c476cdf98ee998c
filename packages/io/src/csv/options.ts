import { BOOLEAN, oneOf, type Rule } from '@edgewise/core/internal';

/** A column of a table: its name, in any letter case, or its position, counted from 0. */
export type TableColumn = string | number;

/** One end of the edges of a table, and the vertices that it refers to. */
export interface EndColumn {
  /** The column that has the keys. It may be left out if the header marks one. */
  readonly column?: TableColumn;
  /** The label of the vertices. */
  readonly label?: string;
  /** Their property that has the key. */
  readonly key?: string;
}

/** How a CSV or TSV file is read. What is left out is taken from the file. */
export interface TableOptions {
  /** The label of the rows that name none. Vertices may get several. */
  readonly label?: string | readonly string[];
  /** The column that tells vertices apart. With a label, it gets a unique constraint. */
  readonly key?: TableColumn;
  /** For edges, the column with the key of the vertex that they leave. */
  readonly source?: TableColumn | EndColumn;
  /** For edges, the column with the key of the vertex that they point to. */
  readonly target?: TableColumn | EndColumn;
  /** `'vertex'` keeps columns with names such as `source` and `target` from being taken for the ends of edges. */
  readonly kind?: 'vertex' | 'edge';
  /** Add a vertex for each end that has none. Default: only for a plain table, if the graph has no vertex. */
  readonly createVertices?: boolean;
  /** The only columns that become properties, beside the key: a list, or a column for each property's name. */
  readonly columns?: readonly TableColumn[] | Readonly<Record<string, TableColumn>>;
  /** The type of each property, such as `'string'`, `'date'` or `'int[]'`. It overrules the header. */
  readonly types?: Readonly<Record<string, string>>;
  /** `false` or the names of the columns, if the file has no header. */
  readonly header?: boolean | readonly string[];
  /** How many lines lie above the table. */
  readonly skipLines?: number;
  /** What stands between cells. */
  readonly delimiter?: string;
  /** What stands around a cell, or `false` if nothing ever does. Default: `"`. */
  readonly quote?: string | false;
  /** What stands between the items of a list, and between labels. Default: `;`. */
  readonly arrayDelimiter?: string;
  /** The decimal mark. Once it is given, the other mark and spaces may group thousands. */
  readonly decimal?: '.' | ',';
  /** How to read a date such as 03/04/2025 in a column of dates. */
  readonly dateOrder?: 'dmy' | 'mdy';
  /** Texts that stand for no value, such as `'NA'`. */
  readonly nullValues?: readonly string[];
  /** Read `""` as an empty string, rather than as no value. */
  readonly emptyStrings?: boolean;
  /** Whether text loses the spaces around it. Default: if it starts with one and has no quotes. */
  readonly trim?: boolean;
}

const isString = (value: unknown): value is string => typeof value === 'string';
const isStrings = (value: unknown): boolean => Array.isArray(value) && value.every(isString);
const isPosition = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;
const isColumn = (value: unknown): boolean => isString(value) || isPosition(value);
const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** Whether the tokenizer can take a text as its delimiter or quote. */
export function isMark(value: unknown): value is string {
  return isString(value) && value.length === 1 && value < '\x80' && !'\r\n'.includes(value);
}

const END_FIELDS = new Map([
  ['column', isColumn],
  ['label', isString],
  ['key', isString],
]);

const END: Rule = {
  expected: 'the name or position of a column, or { column, label, key }',
  test: (value) =>
    isObject(value)
      ? Object.entries(value).every(([name, field]) => field === undefined || END_FIELDS.get(name)?.(field))
      : isColumn(value),
};

export const TABLE_RULES: Readonly<Record<keyof TableOptions, Rule>> = {
  label: { expected: 'a string or an array of them', test: (value) => isString(value) || isStrings(value) },
  key: { expected: 'the name or position of a column', test: isColumn },
  source: END,
  target: END,
  kind: oneOf('vertex', 'edge'),
  createVertices: BOOLEAN,
  columns: {
    expected: 'names or positions of columns, in an array or an object',
    test: (value) => isObject(value) && Object.values(value).every(isColumn),
  },
  types: {
    expected: 'an object with the name of a type for each property',
    test: (value) => isObject(value) && !Array.isArray(value) && Object.values(value).every(isString),
  },
  header: {
    expected: 'true, false or an array of names',
    test: (value) => BOOLEAN.test(value) || isStrings(value),
  },
  skipLines: { expected: 'a whole number from 0 up', test: isPosition },
  delimiter: { expected: 'one ASCII character', test: isMark },
  quote: { expected: 'one ASCII character, or false', test: (value) => value === false || isMark(value) },
  arrayDelimiter: {
    expected: 'a string that is not empty',
    test: (value) => isString(value) && value !== '',
  },
  decimal: oneOf('.', ','),
  dateOrder: oneOf('dmy', 'mdy'),
  nullValues: { expected: 'an array of strings', test: isStrings },
  emptyStrings: BOOLEAN,
  trim: BOOLEAN,
};
