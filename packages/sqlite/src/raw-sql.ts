import { StorageError, storeOf } from '@edgewise/core/storage';
import type Driver from 'better-sqlite3';
import { resultCodeOf } from './errors.js';
import { invalid } from './options.js';
import { bytesOf } from './paging.js';
import { SqliteStore } from './store.js';

/** A value of SQLite. An integer is a `bigint` only beyond 2^53. */
export type SqlValue = null | number | bigint | string | Uint8Array;

/** A value that can be bound. A boolean is bound as 1 or 0. */
export type SqlParameter = SqlValue | boolean;

/** Values for `?` in their order, or for `:name`, `@name` and `$name` by their names. */
export type SqlParameters = readonly SqlParameter[] | Readonly<Record<string, SqlParameter>>;

const COMMENT = /--[^\n]*|\/\*[^]*?(?:\*\/|$)/g;
const QUERY = /^\s*(?:EXPLAIN\s+(?:QUERY\s+PLAN\s+)?)?(?:SELECT|WITH|VALUES)\b/i;

/**
 * Runs one SQL query on the file of a graph, and gives its rows. It sees the latest commit of every graph
 * and table in the file, and cannot write.
 *
 * @throws StorageError `READ_ONLY` if the statement is not a query.
 *
 * @example
 * ```ts
 * await sql(db, 'SELECT count(*) AS edges FROM edgewise_edges WHERE label = ?', ['KNOWS']);
 * ```
 */
export async function sql(
  graph: Parameters<typeof storeOf>[0],
  text: string,
  parameters: SqlParameters = [],
): Promise<Record<string, SqlValue>[]> {
  const store = graph ? storeOf(graph) : undefined;
  if (!(store instanceof SqliteStore)) throw invalid('sql() takes a graph that is stored in SQLite');
  checkQuery(text);
  return store.inspect(({ database }) => runQuery(database, text, parameters));
}

/**
 * This comes before anything is prepared, because merely preparing a pragma can change the connection.
 * @internal
 */
export function checkQuery(text: string): void {
  if (typeof text !== 'string') throw invalid('sql() takes the text of a query');
  if (!QUERY.test(text.replace(COMMENT, ' '))) throw notAQuery(text);
}

/**
 * @param hint - What follows the message if a table is not found.
 * @internal
 */
export function runQuery(
  database: Driver.Database,
  text: string,
  parameters: SqlParameters,
  hint = '',
): Record<string, SqlValue>[] {
  try {
    return rowsOf(database, text, parameters);
  } catch (cause) {
    if (!isMistake(cause)) throw cause;
    const advice = cause.message.startsWith('no such table') ? hint : '';
    throw invalid(`The SQL query cannot be run: ${cause.message}${advice}`, { cause });
  }
}

function rowsOf(
  database: Driver.Database,
  text: string,
  parameters: SqlParameters,
): Record<string, SqlValue>[] {
  const statement = database.prepare(text);
  if (!statement.readonly) throw notAQuery(text);
  const names = statement.columns().map((column) => column.name);
  const bound = Array.isArray(parameters)
    ? parameters.map(toSql)
    : Object.fromEntries(Object.entries(parameters).map(([name, value]) => [name, toSql(value)]));
  const rows = statement.raw().safeIntegers().all(bound) as SqlValue[][];
  return rows.map((row) => Object.fromEntries(names.map((name, i) => [name, fromSql(row[i])])));
}

/** The driver binds every `number` as a float. */
function toSql(value: SqlParameter): SqlValue {
  if (typeof value === 'boolean') return BigInt(value);
  return typeof value === 'number' && Number.isSafeInteger(value) ? BigInt(value) : value;
}

function fromSql(value: SqlValue): SqlValue {
  if (typeof value === 'bigint' && Number.isSafeInteger(Number(value))) return Number(value);
  return Buffer.isBuffer(value) ? bytesOf(value) : value;
}

/** Whether the text or the parameters are at fault, rather than the file. */
function isMistake(error: unknown): error is Error {
  if (error instanceof TypeError || error instanceof RangeError) return true;
  return ['SQLITE_ERROR', 'SQLITE_MISMATCH', 'SQLITE_TOOBIG'].includes(resultCodeOf(error));
}

function notAQuery(text: string): StorageError {
  const start = JSON.stringify(text.trim().slice(0, 60));
  return new StorageError('READ_ONLY', `sql() runs only queries that read, such as SELECT, and not ${start}`);
}
