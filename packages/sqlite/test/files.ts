import Database from 'better-sqlite3';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

const root = mkdtempSync(join(tmpdir(), 'edgewise-sqlite-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));

/** The path of a file that does not exist yet, in an empty folder. */
export const freshPath = () => join(mkdtempSync(join(root, 'test-')), 'graph.db');

/** Runs SQL on a file as an application would. */
export function execute(path: string, text: string) {
  new Database(path).exec(text).close();
}
