import { showValue, type CancellationToken } from '@edgewise/core/internal';
import type { CellType, ItemType } from './cell-types.js';
import type { Cells } from './cells.js';
import type { DecimalMark } from './numbers.js';
import type { PropertyColumn } from './property-columns.js';
import { quickSpelling, Spelling, spellingAt } from './spellings.js';
import type { Table } from './table.js';

const COMMA = 0x2c;
const COMMAS = Spelling.comma | Spelling.commaOrGroup;
const POINTS = Spelling.point | Spelling.pointOrGroup;
const INTEGERS = Spelling.integer | Spelling.longInteger;
const FLOATS = Spelling.float | POINTS | COMMAS;

/** A column that starts with text is watched for this many cells, to tell if it is of numbers after all. */
const TEXT_SAMPLE = 20;

/** A guess goes by at least this many rows. */
const GUESS_SAMPLE = 20_000;

/** The types that may be guessed, with all the spellings that a column of each may have. */
const GUESSABLE: Partial<Record<ItemType, number>> = {
  boolean: Spelling.boolean,
  integer: INTEGERS,
  float: Spelling.integer | Spelling.float | POINTS | Spelling.notFinite,
};

/** What has been seen of a column. */
interface Tally {
  readonly column: PropertyColumn;
  spellings: number;
  numbers: number;
  texts: number;
  /** The first cell that is text, and the first that has a comma or may have grouped thousands. */
  firstText?: Example;
  firstDoubtful?: Example;
}

interface Example {
  readonly text: string;
  readonly line: number;
}

/** What the whole of a table says about its values. */
export interface Survey {
  /** `undefined` if the file does not settle it. */
  readonly decimal: DecimalMark | undefined;
  /** For each column that had no type. */
  readonly types: ReadonlyMap<PropertyColumn, CellType>;
}

/**
 * Reads the columns that have no type, or whose type depends on the decimal mark. It stops once all are text
 * or, if it may guess, plainly of one type.
 */
export async function surveyTable(
  table: Table,
  columns: readonly PropertyColumn[],
  cancellation: CancellationToken,
  mayGuess: boolean,
): Promise<Survey> {
  const tallies = columns.map((column): Tally => ({ column, spellings: 0, numbers: 0, texts: 0 }));
  let open = tallies;
  let rowCount = 0;
  let isGuess = false;
  for await (const { cells, start } of open.length > 0 ? table.blocks() : []) {
    const rows = table.wellFormedRows(cells, start);
    for (const tally of open) addCells(tally, table, cells, rows);
    open = open.filter((tally) => !isSettled(tally));
    rowCount += rows.length;
    isGuess = mayGuess && rowCount >= GUESS_SAMPLE && open.every(isGuessable);
    if (open.length === 0 || isGuess) break;
    await cancellation.pause();
  }
  const decimal = table.options.decimal ?? decimalOf(table, tallies);
  const types = new Map<PropertyColumn, CellType>();
  for (const tally of tallies.filter(({ column }) => !column.type)) {
    const item = typeOf(table, tally, decimal);
    types.set(tally.column, { item, isList: false, expects: isGuess ? GUESSABLE[item] : undefined });
  }
  return { decimal, types };
}

function isGuessable({ column, spellings }: Tally): boolean {
  if (column.type || (spellings & ~Spelling.notFinite) === 0) return false;
  return Object.values(GUESSABLE).some((allowed) => (spellings & ~allowed) === 0);
}

function isSettled({ texts, numbers }: Tally): boolean {
  return texts > 0 && texts + numbers >= TEXT_SAMPLE;
}

function addCells(tally: Tally, table: Table, cells: Cells, rows: readonly number[]): void {
  const { decimal, nullValues } = table.options;
  const { position } = tally.column;
  const isPlain = decimal === undefined && !nullValues;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const cell = cells.firsts[row] + position;
    let spelling = isPlain ? quickSpelling(cells, cell) : 0;
    if (spelling === 0) {
      if (cells.isBlank(cell) || nullValues?.includes(cells.text(cell).trim())) continue;
      spelling = spellingAt(cells, cell, decimal);
    }
    if (spelling === Spelling.text) tally.texts++;
    else tally.numbers++;
    if ((tally.spellings & spelling) === 0) {
      tally.spellings |= spelling;
      const example = { text: cells.text(cell), line: cells.lines[row] };
      if (spelling === Spelling.text) tally.firstText = example;
      if (spelling & (COMMAS | Spelling.pointOrGroup)) tally.firstDoubtful ??= example;
    }
    if (tally.texts > 0 && isSettled(tally)) return;
  }
}

/** A decimal comma is believed only where no comma is the delimiter, and no number has a decimal point. */
function decimalOf(table: Table, tallies: readonly Tally[]): DecimalMark | undefined {
  const numeric = tallies.filter(({ texts, column }) => texts === 0 || column.type);
  const seen = numeric.reduce((union, { spellings }) => union | spellings, 0);
  if (table.layout.delimiter === COMMA || seen & Spelling.point || !(seen & COMMAS)) return '.';
  return seen & Spelling.comma ? ',' : undefined;
}

function typeOf(table: Table, tally: Tally, decimal: DecimalMark | undefined): ItemType {
  const { spellings, column, firstText, firstDoubtful } = tally;
  const staysText = (why: string, { text, line }: Example): ItemType => {
    table.file.warn(`The column ${column.name} stays text, as ${showValue(text)} ${why}`, line);
    return 'string';
  };
  if (firstText) {
    if (
      /^\s*-?[1-9]\d{0,2}(?:[.,\s]\d{3})+(?:[.,]\d+)?\s*$/.test(firstText.text) &&
      !/(\.\d+){3}/.test(firstText.text)
    )
      return staysText('may have grouped thousands. The option decimal settles it', firstText);
    if (tally.numbers <= tally.texts || column.isKey) return 'string';
    return staysText(
      'is not like the values around it. The options types and nullValues settle it',
      firstText,
    );
  }
  if (spellings === Spelling.boolean) return 'boolean';
  if (spellings !== 0 && (spellings & ~INTEGERS) === 0) return 'integer';
  // As floats, the keys 1.1 and 1.10 would be one.
  if (column.isKey || spellings & (Spelling.boolean | Spelling.longInteger)) return 'string';
  if ((spellings & (Spelling.integer | FLOATS)) === 0) return 'string';
  const foreign = decimal ? { '.': COMMAS, ',': POINTS }[decimal] : COMMAS | POINTS;
  if (!firstDoubtful || (spellings & foreign) === 0) return 'float';
  return staysText('can be read in more than one way. The option decimal settles it', firstDoubtful);
}
