import {
  describeValue,
  invalidArgument,
  type ProcedureDefinition,
  type Value,
} from '@edgewise/core/internal';
import { inBatches } from '@edgewise/core/storage';
import { InputFile } from '../files/input-file.js';
import type { ImportLimits } from '../files/limits.js';
import type { Cells } from './cells.js';
import { locateInFolder } from './import-folder.js';
import { isMark } from './options.js';
import { strayQuoteIn } from './table.js';
import { readCells } from './tokenizer.js';

const QUOTE = 0x22;

/** What the clause `LOAD CSV` calls. */
export function loadCsv(folder: string | undefined, limits: ImportLimits): ProcedureDefinition {
  return {
    name: 'csv.load',
    inputs: [
      { name: 'url', type: ['string'] },
      { name: 'withHeaders', type: ['boolean'], default: false },
      { name: 'fieldTerminator', type: ['string'], default: ',' },
    ],
    outputs: [{ name: 'row', type: ['list', 'map'] }],
    async *run([url, withHeaders, terminator], context) {
      if (typeof url !== 'string') throw invalidArgument(`LOAD CSV takes a URL, not ${describeValue(url)}`);
      if (!isMark(terminator) || terminator === '"')
        throw invalidArgument(`FIELDTERMINATOR takes one ASCII character, not ${describeValue(terminator)}`);
      const path = await locateInFolder(folder, url);
      const file = await InputFile.open(path, { name: url, limits, warn: () => undefined });
      let names: readonly string[] | undefined;
      for await (const cells of readCells(file, { delimiter: terminator.charCodeAt(0), quote: QUOTE })) {
        const rows: Value[] = [];
        for (let row = 0; row < cells.rowCount; row++) {
          const values = valuesOf(file, cells, row);
          if (withHeaders && !names) names = namesOf(file, values, cells.lines[row]);
          else rows.push(names ? mapOf(file, names, values, cells.lines[row]) : values);
        }
        for (const batch of inBatches(rows)) yield [batch];
        await context.pause();
      }
    },
  };
}

/** A cell is its text, or null if it is empty and has no quotes. */
function valuesOf(file: InputFile, cells: Cells, row: number): (string | null)[] {
  const fault = strayQuoteIn(cells, row);
  if (fault) throw file.error(fault.code, fault.message, fault.line, fault.column);
  const first = cells.firsts[row];
  return cells
    .row(row)
    .map((text, column) => (text === '' && cells.flags[first + column] === 0 ? null : text));
}

function namesOf(file: InputFile, header: readonly (string | null)[], line: number): string[] {
  const names = header.map((name, position) => name?.trim() || `column${position}`);
  const repeated = names.findIndex((name, position) => names.indexOf(name) < position);
  if (repeated < 0) return names;
  const message = `Two columns are named ${JSON.stringify(names[repeated])}. Leave out WITH HEADERS to read both`;
  throw file.error('INVALID_HEADER', message, line, repeated + 1);
}

function mapOf(file: InputFile, names: readonly string[], values: readonly Value[], line: number): Value {
  const extra = values.findIndex((value, position) => position >= names.length && value !== null);
  if (extra < 0) return new Map(names.map((name, position) => [name, values[position] ?? null]));
  const message = `The row has ${values.length} cells, but the header has ${names.length}`;
  throw file.error('INVALID_ROW', message, line, extra + 1);
}
