import type { Connection, Query } from './connection.js';
import { translate } from './errors.js';

const MAX_PROBLEMS = 100;

/** Each gives a description for each problem. */
const CHECKS: readonly Query[] = [
  () => `SELECT integrity_check FROM pragma_integrity_check WHERE integrity_check <> 'ok'`,
  ({ vertices, labels }) => `
    SELECT format('Vertex %d is missing from ${labels} under its label %s', v.id, json_quote(own.value))
    FROM ${vertices} v, json_each(v.labels) own
    WHERE NOT EXISTS (SELECT 1 FROM ${labels} WHERE label = own.value AND vertex = v.id)
    LIMIT ${MAX_PROBLEMS}`,
  ({ vertices, labels }) => `
    SELECT format('${labels} lists vertex %d under %s, a label that it lacks', vertex, json_quote(label))
    FROM ${labels}
    WHERE NOT EXISTS (SELECT 1 FROM ${vertices} v, json_each(v.labels) own WHERE v.id = vertex AND own.value = label)
    LIMIT ${MAX_PROBLEMS}`,
];

/** Checks the pages and indexes of the file, and the table of labels against the vertices. */
export function problemsOf(connection: Connection): string[] {
  return CHECKS.flatMap((check) => {
    try {
      return connection.prepared(check).all() as string[];
    } catch (cause) {
      const error = translate(cause, connection.settings.path);
      if (error.code === 'CORRUPTED') return [error.message];
      throw error;
    }
  });
}
