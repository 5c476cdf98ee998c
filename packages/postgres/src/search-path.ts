import { StorageError } from '@edgewise/core/storage';
import { namesOf } from './layout.js';
import type { Session } from './session.js';

export interface Placement {
  /** The schema that holds the graph, or else the one in which it would be created. */
  readonly schema: string;
  /** The schema that the user has put first. If it is another, the graph may be somebody else's. */
  readonly first: string;
}

/** An entry of the `search_path`: a name in double quotes, or a bare one. */
const ENTRY = /"((?:[^"]|"")*)"|[^\s,]+/g;

/** Decides on a graph's schema: the one that is named, or else one of the `search_path`. */
export async function findSchema(session: Session): Promise<Placement> {
  const { schema: named, graph, location } = session.settings;
  if (named !== undefined) return { schema: named, first: named };
  const rows = await session.rows(
    `SELECT usable, EXISTS (
       SELECT 1 FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
       WHERE nspname = usable AND relname = $1
     ), current_setting('search_path'), current_user
     FROM unnest(current_schemas(false)) WITH ORDINALITY AS path (usable, place) ORDER BY place`,
    [namesOf(graph).state],
  );
  const usable = rows.filter(([name]) => !isSystemSchema(name));
  if (usable.length === 0) {
    const message = `There is no graph at ${location}: the search_path has no schema that the role may use`;
    throw new StorageError('GRAPH_NOT_FOUND', message);
  }
  const [firstUsable, , path, user] = usable[0];
  const [schema] = usable.find(([, hasGraph]) => hasGraph === 't') ?? usable[0];
  // The server passes over a schema that is missing or forbidden. Only of "$user" is that to be expected.
  const first = entriesOf(path).find((name) =>
    name === '$user' ? user === firstUsable : !isSystemSchema(name),
  );
  return { schema, first: first === '$user' ? user : (first ?? firstUsable) };
}

function entriesOf(path: string): string[] {
  return [...path.matchAll(ENTRY)].map(
    ([bare, quoted]) =>
      quoted?.replaceAll('""', '"') ?? bare.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
  );
}

const isSystemSchema = (name: string): boolean => name.startsWith('pg_');
