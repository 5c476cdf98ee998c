import type Driver from 'better-sqlite3';
import { createRequire } from 'node:module';
import { whenUnlocked } from './lock-wait.js';
import { verifyOpenFiles } from './open-file.js';
import { invalid } from './options.js';
import { checkQuery, runQuery, type SqlParameters, type SqlValue } from './raw-sql.js';

/** SQLite's own limit. */
const MOST_ATTACHED = 10;
const LOCK_TIMEOUT_MS = 5000;

/**
 * Runs one SQL query across files, and gives its rows. It sees one commit of each, and cannot write.
 * @param files - The path for each name of a schema. Only those that the query names are opened.
 * @throws StorageError `READ_ONLY` if the statement is not a query.
 * @experimental
 */
export async function sqlAcross(
  files: ReadonlyMap<string, string>,
  text: string,
  parameters: SqlParameters = [],
): Promise<Record<string, SqlValue>[]> {
  checkQuery(text);
  const named = [...files].filter(([name]) => namesSchema(text, name));
  if (named.length > MOST_ATTACHED)
    throw invalid(`One SQL query can name ${MOST_ATTACHED} graphs, not ${named.length}`);
  const reserved = named.find(([name]) => /^(?:main|temp)$/i.test(name));
  if (reserved)
    throw invalid(`SQL cannot reach the graph ${reserved[0]}, as SQLite keeps that name for itself`);

  const Database = createRequire(import.meta.url)('better-sqlite3') as typeof Driver;
  const attempt = (): Record<string, SqlValue>[] => {
    verifyOpenFiles();
    const database = new Database(':memory:', { timeout: 0, fileMustExist: true });
    try {
      database.exec('PRAGMA query_only = ON');
      for (const [name, path] of named) database.prepare('ATTACH ? AS ?').run(path, name);
      return runQuery(
        database,
        text,
        parameters,
        `. The SQLite graphs are: ${[...files.keys()].join(', ') || 'none'}`,
      );
    } finally {
      database.close();
    }
  };
  return whenUnlocked(attempt, {
    path: named.map(([, path]) => path).join(' or '),
    lockTimeout: LOCK_TIMEOUT_MS,
  });
}

/** Whether a name stands before a dot, with or without quotes. */
function namesSchema(text: string, name: string): boolean {
  const escaped = name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(`(?<![\\p{L}\\p{N}_])${escaped}["\`'\\]]?\\s*\\.`, 'iu').test(text);
}
