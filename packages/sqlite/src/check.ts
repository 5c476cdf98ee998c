import { attempt } from './attempt.js';
import type { Connection, Query } from './connection.js';
import { DatabaseThread } from './database-thread.js';
import { translate } from './errors.js';

const MAX_PROBLEMS = 100;

/** A database up to this size is checked in less time than a thread takes to start. */
const SMALL_SIZE = 2 ** 20;

const SIZE: Query = () => 'SELECT page_count * page_size FROM pragma_page_count, pragma_page_size';

/** Each gives a description for each problem. */
const CHECKS: readonly Query[] = [
  () => `SELECT integrity_check AS problem FROM pragma_integrity_check WHERE integrity_check <> 'ok'`,
  ({ vertices, labels }) => `
    SELECT format('Vertex %d is missing from ${labels} under its label %s', v.id, json_quote(own.value)) AS problem
    FROM ${vertices} v, json_each(v.labels) own
    WHERE NOT EXISTS (SELECT 1 FROM ${labels} WHERE label = own.value AND vertex = v.id)
    LIMIT ${MAX_PROBLEMS}`,
  ({ vertices, labels }) => `
    SELECT format('${labels} lists vertex %d under %s, a label that it lacks', vertex, json_quote(label)) AS problem
    FROM ${labels}
    WHERE NOT EXISTS (SELECT 1 FROM ${vertices} v, json_each(v.labels) own WHERE v.id = vertex AND own.value = label)
    LIMIT ${MAX_PROBLEMS}`,
];

/** The longest that the driver waits for a lock. */
const MAX_TIMEOUT = 2 ** 31 - 1;

interface Wait {
  readonly lockTimeout: number;
  /** Ends the wait. The other thread ends after the statement that it is in. */
  readonly signal: AbortSignal | undefined;
}

/** Checks the pages and indexes of the file, and the table of labels against the vertices. */
export async function problemsOf(connection: Connection, { lockTimeout, signal }: Wait): Promise<string[]> {
  const { tables, path, pragmas } = connection.settings;
  const thread = isLarge(connection) ? await threadBeside(connection, lockTimeout) : undefined;
  const stopped = new Promise<never>((_, reject) =>
    signal?.addEventListener('abort', () => reject(signal.reason as Error)),
  );
  stopped.catch(() => undefined);
  const problems: string[] = [];
  try {
    await thread?.send(() => thread.exec(pragmas));
    for (const check of CHECKS) {
      signal?.throwIfAborted();
      const sql = `SELECT json_group_array(problem) FROM (${check(tables)})`;
      try {
        const found = thread
          ? await Promise.race([thread.value(sql), stopped])
          : connection.database.prepare(sql).pluck().get();
        problems.push(...(JSON.parse(found as string) as string[]));
      } catch (cause) {
        const error = translate(cause, path);
        if (error.code !== 'CORRUPTED') throw error;
        problems.push(error.message);
      }
    }
    return problems;
  } finally {
    void thread?.giveUp().then(() => attempt(() => thread.close()));
  }
}

function isLarge(connection: Connection): boolean {
  return Number(attempt(() => connection.prepared(SIZE).get())) > SMALL_SIZE;
}

/** It is read-only, so that closing it never touches the log: it may outlast the graph, and notices no lost locks. */
function threadBeside(
  { database, settings }: Connection,
  lockTimeout: number,
): Promise<DatabaseThread | undefined> {
  const timeout = Math.min(Math.ceil(lockTimeout), MAX_TIMEOUT);
  return DatabaseThread.open(database.memory ? database.serialize() : settings.path, {
    readonly: true,
    timeout,
  });
}
