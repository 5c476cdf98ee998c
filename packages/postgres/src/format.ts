import { StorageError, type StoreOptions } from '@edgewise/core/storage';
import type { Connection } from './connection.js';
import { stateOf } from './errors.js';
import { createTables, namesOf, tableNames, type Tables } from './layout.js';
import type { Settings } from './options.js';

/** The steps between formats, as SQL: the first leads from format 1 to 2, and so on. */
export type Migrations = readonly ((tables: Tables) => string)[];

export const MIGRATIONS: Migrations = [];

export const latestFormatOf = (migrations: Migrations): number => migrations.length + 1;

const UNDEFINED_COLUMN = '42703';

/** A server's limit on statements must not cut short the wait for a lock, or a migration. */
const NO_TIME_LIMIT = 'SET LOCAL statement_timeout = 0';

/** Dropping waits for a lock on each table in turn, and the server then deletes their files. */
const DROP_LIMIT_MS = 60_000;

/** What the loser of a race to create the same tables is told. */
const ALREADY_THERE = ['23505', '42P07', '42710', '40001'];

/** Creates or migrates the graph if need be, or refuses it. The connection is in no transaction. */
export async function prepareGraph(
  connection: Connection,
  options: StoreOptions,
  migrations: Migrations,
): Promise<void> {
  const { settings } = connection;
  const latest = latestFormatOf(migrations);
  let format = await formatOf(connection);
  if (format === undefined && options.create) format = await create(connection, latest, options.firstEntry);
  refuseUnknown(settings, format, latest);
  if (format === latest) return;
  if (options.readOnly || !options.migrate) {
    throw new StorageError(
      'MIGRATION_NEEDED',
      `The graph at ${settings.location} has format ${format}, and must be migrated to format ${latest}: ` +
        'open it for writing, with migration allowed',
    );
  }
  await migrate(connection, migrations, options.lockTimeout);
}

/** The format of the graph, or `undefined` if its schema does not hold it. */
export async function formatOf(connection: Connection): Promise<number | undefined> {
  const { graph, schema, tables, location } = connection.settings;
  const wanted = namesOf(graph);
  const found = await connection.rows(
    `SELECT relname FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
     WHERE nspname = $1 AND relname = ANY ($2::name[]) ORDER BY relname`,
    [schema, Object.values(wanted)],
  );
  const names = found.flat();
  if (names.length === 0) return undefined;
  try {
    const rows = names.includes(wanted.state) ? await connection.rows(selectFormat(tables)) : [];
    if (rows.length === 1 && Number(rows[0][0]) >= 1) return Number(rows[0][0]);
  } catch (error) {
    if (stateOf(error) !== UNDEFINED_COLUMN) throw error;
  }
  throw new StorageError(
    'INVALID_FORMAT',
    `The graph at ${location} needs names that other tables or indexes have taken: ${names.join(', ')}`,
  );
}

export async function dropTables(connection: Connection, latest: number, lockTimeout: number): Promise<void> {
  refuseUnknown(connection.settings, await formatOf(connection), latest);
  const names = tableNames(connection.settings.tables).join();
  connection.timeLimit = DROP_LIMIT_MS;
  await connection.beginWriting(
    `${limitLockWait(lockTimeout)}; ${NO_TIME_LIMIT}; DROP TABLE IF EXISTS ${names}; COMMIT`,
  );
}

/** The server takes 0 for no limit, and at most a 32-bit number. */
export function limitLockWait(milliseconds: number): string {
  return `SET LOCAL lock_timeout = ${Math.min(Math.max(Math.ceil(milliseconds), 1), 2 ** 31 - 1)}`;
}

const selectFormat = ({ state }: Tables): string => `SELECT edgewise_format FROM ${state}`;

async function create(
  connection: Connection,
  format: number,
  entry: StoreOptions['firstEntry'],
): Promise<number | undefined> {
  const { tables, graph, location } = connection.settings;
  const [[encoding]] = await connection.rows('SHOW server_encoding');
  if (encoding !== 'UTF8' && encoding !== 'SQL_ASCII') {
    throw new StorageError(
      'INVALID_FORMAT',
      `The database at ${location} is in ${encoding}; a graph needs UTF8`,
    );
  }
  try {
    await connection.beginWriting(createTables(tables));
    await connection.run(`INSERT INTO ${tables.state} VALUES (1, $1, $2, 0)`, [
      JSON.stringify(graph),
      format,
    ]);
    if (entry)
      await connection.run(`INSERT INTO ${tables.entries} VALUES ($1, $2)`, [entry.key, entry.value]);
    await connection.run('COMMIT');
    return format;
  } catch (error) {
    if (!ALREADY_THERE.includes(stateOf(error))) throw error;
    await connection.run('ROLLBACK');
    const theirs = await formatOf(connection);
    if (theirs === undefined) throw error;
    return theirs;
  }
}

async function migrate(connection: Connection, migrations: Migrations, lockTimeout: number): Promise<void> {
  const { settings } = connection;
  const latest = latestFormatOf(migrations);
  // A step takes as long as the graph is large.
  connection.timeLimit = undefined;
  // The format is read again under the lock, as another host may have been faster.
  const [[format]] = await connection.beginWriting(
    `${limitLockWait(lockTimeout)}; ${NO_TIME_LIMIT}; ${selectFormat(settings.tables)} FOR UPDATE`,
  );
  refuseUnknown(settings, Number(format), latest);
  for (const step of migrations.slice(Number(format) - 1)) await connection.run(step(settings.tables));
  await connection.run(`UPDATE ${settings.tables.state} SET edgewise_format = ${latest}; COMMIT`);
}

function refuseUnknown({ location }: Settings, format: number | undefined, latest: number): void {
  if (format === undefined) throw new StorageError('GRAPH_NOT_FOUND', `There is no graph at ${location}`);
  if (format <= latest) return;
  throw new StorageError(
    'INVALID_FORMAT',
    `The graph at ${location} has format ${format}, which is newer than this release of Edgewise (${latest})`,
  );
}
