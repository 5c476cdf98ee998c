import type { Connection, Query } from './connection.js';
import { translate } from './errors.js';
import { type Answer, readOnOtherThread, type Wait } from './other-thread.js';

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

/** Checks the pages and indexes of the file, and the table of labels against the vertices. */
export async function problemsOf(connection: Connection, wait: Wait): Promise<string[]> {
  const { tables, path } = connection.settings;
  const statements = CHECKS.map((check) => `SELECT json_group_array(problem) FROM (${check(tables)})`);
  try {
    const size = answerTo(connection, SIZE(tables));
    const isLarge = 'value' in size && Number(size.value) > SMALL_SIZE;
    const elsewhere = isLarge ? await readOnOtherThread(connection, statements, wait) : undefined;
    const answers = elsewhere ?? statements.map((sql) => answerTo(connection, sql));
    return answers.flatMap((answer) => {
      if ('value' in answer) return JSON.parse(answer.value as string) as string[];
      const error = translate(answer.error, path);
      if (error.code === 'CORRUPTED') return [error.message];
      throw error;
    });
  } catch (error) {
    throw translate(error, path);
  }
}

function answerTo({ database }: Connection, sql: string): Answer {
  try {
    return { value: database.prepare(sql).pluck().get() };
  } catch (error) {
    return { error };
  }
}
