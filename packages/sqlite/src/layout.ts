export const DEFAULT_GRAPH = 'default';

/**
 * The tables and indexes of a graph. Each is one word, so that no name of a graph, followed by one of them,
 * can spell an object of another graph.
 */
const PARTS = ['format', 'vertices', 'labels', 'edges', 'entries', 'out', 'in', 'bylabel'] as const;

/** The names of a graph's tables and indexes. None needs quoting. */
export type Tables = Readonly<Record<(typeof PARTS)[number], string>>;

export function tablesOf(graph: string): Tables {
  // SQLite ignores case in names, so capitals are spelled out too.
  const spelled = graph.replace(/[^a-z0-9_]/gu, (character) => `$${character.codePointAt(0)?.toString(16)}$`);
  const prefix = graph === DEFAULT_GRAPH ? 'edgewise' : `edgewise_${spelled}`;
  return Object.fromEntries(PARTS.map((part) => [part, `${prefix}_${part}`])) as Tables;
}

export function createTables(tables: Tables): string {
  return `
    CREATE TABLE ${tables.format} (graph TEXT NOT NULL, edgewise_format INTEGER NOT NULL);
    CREATE TABLE ${tables.vertices} (id INTEGER PRIMARY KEY, labels TEXT NOT NULL, properties TEXT NOT NULL);
    CREATE TABLE ${tables.labels} (label TEXT, vertex INTEGER, PRIMARY KEY (label, vertex)) WITHOUT ROWID;
    CREATE TABLE ${tables.edges} (
      id INTEGER PRIMARY KEY,
      label TEXT NOT NULL,
      source INTEGER NOT NULL,
      target INTEGER NOT NULL,
      properties TEXT NOT NULL
    );
    CREATE TABLE ${tables.entries} (key BLOB PRIMARY KEY, value BLOB NOT NULL) WITHOUT ROWID;
    CREATE INDEX ${tables.bylabel} ON ${tables.edges} (label);
    ${createEdgeIndexes(tables)}`;
}

export function dropTables({ format, vertices, labels, edges, entries }: Tables): string {
  return [format, vertices, labels, edges, entries].map((table) => `DROP TABLE IF EXISTS ${table};`).join('');
}

/** SQLite ends each index with the row's id, which completes the order that the contract asks for. */
export function createEdgeIndexes(tables: Tables): string {
  return `
    CREATE INDEX IF NOT EXISTS ${tables.out} ON ${tables.edges} (source, label, target);
    CREATE INDEX IF NOT EXISTS ${tables.in} ON ${tables.edges} (target, label, source);`;
}

export function dropEdgeIndexes(tables: Tables): string {
  return `DROP INDEX ${tables.out}; DROP INDEX ${tables.in};`;
}
