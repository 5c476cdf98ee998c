/**
 * The PostgreSQL backend: graphs on a server, which many processes and hosts may share.
 * @module
 */
export { postgres } from './backend.js';
export type { PostgresClient, PostgresOptions, PostgresPool } from './options.js';
