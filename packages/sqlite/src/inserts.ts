import type { AnyConnection, Query } from './connection.js';
import type { Tables } from './layout.js';

const ROWS_PER_STATEMENT = 64;

/** Inserts rows, whose values are given one row after the other. */
export type Insert = (connection: AnyConnection, values: readonly unknown[]) => void;

/** Many rows to a statement save calls into the driver. */
function insertInto(table: keyof Tables, width: number, onConflict: 'FAIL' | 'REPLACE'): Insert {
  const row = `(${Array(width).fill('?').join()})`;
  const ofRows =
    (count: number): Query =>
    (tables) =>
      `INSERT OR ${onConflict} INTO ${tables[table]} VALUES ${Array(count).fill(row).join()}`;
  const [one, many] = [ofRows(1), ofRows(ROWS_PER_STATEMENT)];
  const stride = width * ROWS_PER_STATEMENT;
  return (connection, values) => {
    let start = 0;
    // The driver reads arguments faster than it reads an array.
    for (; start + stride <= values.length; start += stride) {
      connection.prepared(many).run(...values.slice(start, start + stride));
    }
    for (; start < values.length; start += width) {
      connection.prepared(one).run(...values.slice(start, start + width));
    }
  };
}

// FAIL, unlike the default, spares SQLite a journal for each statement. Core undoes a failed write anyway.
export const insertVertices = insertInto('vertices', 3, 'FAIL');
export const insertEdges = insertInto('edges', 5, 'FAIL');
export const putEntries = insertInto('entries', 2, 'REPLACE');
