import Database from 'better-sqlite3';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** The path of a file that does not exist yet, in an empty folder that goes when the test ends. */
export function freshPath() {
  const folder = mkdtempSync(join(tmpdir(), 'edgewise-sqlite-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return join(folder, 'graph.db');
}

/** Runs SQL on a file as an application would. */
export function execute(path: string, text: string) {
  new Database(path).exec(text).close();
}
