import { StorageError, type StoreOptions } from '@edgewise/core/storage';
import type { Connection, Query } from './connection.js';
import { createTables } from './layout.js';
import type { Settings } from './options.js';

/** The steps between formats, as SQL: the first leads from format 1 to 2, and so on. */
export type Migrations = readonly Query[];

export const MIGRATIONS: Migrations = [];

export const latestFormat = (migrations: Migrations): number => migrations.length + 1;

const OBJECTS: Query = (tables) =>
  `SELECT lower(name) FROM sqlite_schema WHERE lower(name) IN ('${Object.values(tables).join("', '")}')`;

/** The format of the graph, or `undefined` if the file does not hold it. Call it in a transaction. */
export function storedFormat(connection: Connection): number | undefined {
  const { database, settings } = connection;
  const found = connection.prepared(OBJECTS).all() as string[];
  if (found.length === 0) return undefined;
  const row = found.includes(settings.tables.format)
    ? database.prepare<[], Record<string, unknown>>(`SELECT * FROM ${settings.tables.format}`).get()
    : undefined;
  const format = row?.edgewise_format;
  if (typeof format === 'number' && Number.isInteger(format) && format >= 1) return format;
  throw new StorageError(
    'INVALID_FORMAT',
    `The file ${settings.path} has tables or indexes that belong to no graph, under names that the graph ` +
      `${JSON.stringify(settings.graph)} needs: ${found.join(', ')}`,
  );
}

/** Refuses a format that this release cannot read, or may not bring up to date. */
export function checkFormat(settings: Settings, format: number, latest: number, migrate: boolean): void {
  const found = `${describeGraph(settings)} has format ${format}`;
  if (format > latest) {
    throw new StorageError('INVALID_FORMAT', `${found}, but this release of Edgewise reads up to ${latest}`);
  }
  if (format < latest && !migrate) {
    const advice = `Open it for writing, with migration allowed, to bring it to format ${latest}`;
    throw new StorageError('MIGRATION_NEEDED', `${found}. ${advice}`);
  }
}

/** Refuses a graph of the latest format that has lost a table or an index. */
export function checkComplete(connection: Connection): void {
  const found = connection.prepared(OBJECTS).all();
  const missing = Object.values(connection.settings.tables).filter((name) => !found.includes(name));
  if (missing.length === 0) return;
  throw new StorageError('CORRUPTED', `${describeGraph(connection.settings)} has lost ${missing.join(', ')}`);
}

export function createGraph(
  { database, settings }: Connection,
  format: number,
  entry: StoreOptions['firstEntry'],
): void {
  database.exec(createTables(settings.tables));
  database.prepare(`INSERT INTO ${settings.tables.format} VALUES (?, ?)`).run(settings.graph, format);
  if (entry)
    database.prepare(`INSERT INTO ${settings.tables.entries} VALUES (?, ?)`).run(entry.key, entry.value);
}

export function migrateGraph({ database, settings }: Connection, from: number, migrations: Migrations): void {
  for (const step of migrations.slice(from - 1)) database.exec(step(settings.tables));
  database.exec(`UPDATE ${settings.tables.format} SET edgewise_format = ${latestFormat(migrations)}`);
}

export function describeGraph({ graph, path }: Settings): string {
  return `The graph ${JSON.stringify(graph)} in ${path}`;
}
