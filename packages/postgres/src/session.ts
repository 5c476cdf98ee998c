import type { Settings } from './options.js';

/** A row as the server sends it. Only the columns of an outer join or a subquery are ever null. */
export type Row = readonly string[];
export type NullableRow = readonly (string | null)[];

/** What reading needs of a connection. */
export interface Session {
  readonly settings: Settings;
  /** Makes one round trip. Without values the text may hold several statements, and the last one's rows are given. */
  rows(text: string, values?: unknown[]): Promise<Row[]>;
}
