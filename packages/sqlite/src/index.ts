/**
 * The SQLite backend: graphs in one file, which many processes may share.
 * @module
 */
export { sqlite } from './backend.js';
export type { SqliteConnection, SqliteOptions } from './options.js';
export { sql, type SqlParameter, type SqlParameters, type SqlValue } from './raw-sql.js';
export { sqlAcross } from './sql-across.js';
