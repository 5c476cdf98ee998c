import { realpathSync, rmSync } from 'node:fs';
import { attempt } from './attempt.js';
import type { Connection } from './connection.js';
import { translate } from './errors.js';
import { briefly, hasFile, leaveWal, notFound } from './file.js';
import { checkFormat, latestFormat, type Migrations, storedFormat } from './format.js';
import { dropTables } from './layout.js';
import type { Settings } from './options.js';

export function dropGraph(settings: Settings, migrations: Migrations): void {
  if (!hasFile(settings.path)) throw notFound(settings);
  try {
    const removable = briefly(settings, (connection) => {
      connection.within('write', () => {
        checkDroppable(connection, migrations);
        connection.database.exec(dropTables(settings.tables));
      });
      return !settings.borrowed && isAbandoned(connection);
    });
    if (removable) rmSync(settings.path, { force: true });
  } catch (error) {
    const isFull = translate(error, settings.path).code === 'OUT_OF_SPACE';
    if (!isFull || settings.borrowed || !attempt(() => removeUnwritten(settings, migrations))) throw error;
  }
}

function checkDroppable(connection: Connection, migrations: Migrations): void {
  const format = storedFormat(connection);
  if (format === undefined) throw notFound(connection.settings);
  checkFormat(connection.settings, format, latestFormat(migrations), true);
}

/** Removes a file that holds no more than the graph and that nobody has open, which takes no room. Tells whether it did. */
function removeUnwritten(settings: Settings, migrations: Migrations): boolean {
  return briefly(settings, (connection) => {
    // In this mode the log needs no index on the disk, and the lock is had only by the file's sole connection.
    connection.database.exec('PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE');
    if (holdsMoreThan(connection, Object.values(settings.tables))) return false;
    if (storedFormat(connection) !== undefined) checkDroppable(connection, migrations);
    // The file goes last, as a log of that name may then be somebody else's.
    const real = realpathSync.native(settings.path);
    for (const path of [`${real}-wal`, `${real}-shm`, settings.path]) rmSync(path, { force: true });
    return true;
  });
}

/** Whether the file holds nothing, and nobody else has it open. */
function isAbandoned(connection: Connection): boolean {
  const isEmpty = (): boolean => !holdsMoreThan(connection, []);
  // Somebody may write between the first look and the moment at which we are alone.
  return isEmpty() && leaveWal(connection) && isEmpty();
}

function holdsMoreThan({ database }: Connection, names: readonly string[]): boolean {
  const contents = `SELECT 1 FROM sqlite_schema WHERE name NOT IN (SELECT value FROM json_each(?))
    UNION ALL SELECT 1 FROM pragma_user_version WHERE user_version <> 0
    UNION ALL SELECT 1 FROM pragma_application_id WHERE application_id <> 0`;
  return database.prepare(contents).get(JSON.stringify(names)) !== undefined;
}
