import { createHash } from 'node:crypto';

export const DEFAULT_GRAPH = 'default';

/** The tables and indexes of a graph. Each is one word, which keeps those of different graphs apart. */
const TABLES = ['state', 'vertices', 'labels', 'edges', 'entries'] as const;
const INDEXES = ['byvertex', 'out', 'in', 'bylabel'] as const;

/** The names of a graph's tables and indexes, as SQL. */
export type Tables = Readonly<Record<(typeof TABLES | typeof INDEXES)[number], string>>;

/** The names within a schema. None needs quoting. */
export function namesOf(graph: string): Tables {
  const prefix = prefixOf(graph);
  return Object.fromEntries([...TABLES, ...INDEXES].map((part) => [part, `${prefix}_${part}`])) as Tables;
}

/** The names with their schema, so that the `search_path` has no say. An index is created in its table's. */
export function tablesOf(graph: string, schema: string): Tables {
  const names = namesOf(graph);
  const qualifier = `"${schema.replaceAll('"', '""')}"`;
  return { ...names, ...Object.fromEntries(TABLES.map((part) => [part, `${qualifier}.${names[part]}`])) };
}

/** PostgreSQL folds the case of a name, and cuts it after 63 bytes. */
function prefixOf(graph: string): string {
  if (graph === DEFAULT_GRAPH) return 'edgewise';
  if (/^[a-z0-9_]{1,40}$/.test(graph)) return `edgewise_${graph}`;
  return `edgewise0${createHash('sha256').update(graph).digest('hex').slice(0, 40)}`;
}

export function createTables(tables: Tables): string {
  return `
    CREATE TABLE ${tables.state} (
      id bigint PRIMARY KEY,
      graph text NOT NULL,
      edgewise_format bigint NOT NULL,
      commits bigint NOT NULL
    );
    CREATE TABLE ${tables.vertices} (id bigint PRIMARY KEY, labels text NOT NULL, properties text NOT NULL);
    CREATE TABLE ${tables.labels} (label bytea, vertex bigint, PRIMARY KEY (label, vertex));
    CREATE TABLE ${tables.edges} (
      id bigint PRIMARY KEY,
      label bytea NOT NULL,
      long_label bytea,
      source bigint NOT NULL,
      target bigint NOT NULL,
      properties text NOT NULL
    );
    CREATE TABLE ${tables.entries} (key bytea PRIMARY KEY, value bytea NOT NULL);
    CREATE INDEX ${tables.byvertex} ON ${tables.labels} (vertex);
    CREATE INDEX ${tables.out} ON ${tables.edges} (source, label, target, id);
    CREATE INDEX ${tables.in} ON ${tables.edges} (target, label, source, id);
    CREATE INDEX ${tables.bylabel} ON ${tables.edges} (label, id);`;
}

export const tableNames = (tables: Tables): string[] => TABLES.map((part) => tables[part]);
