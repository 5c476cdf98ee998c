import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { printNote } from '../terminal/output.js';

export const HISTORY_SIZE = 1000;

/** What was typed in this shell and in earlier ones. Each entry is appended at once, so shells can share the file. */
export class History {
  /** Newest first. */
  readonly entries: string[] = [];
  #path: string | undefined = process.env.EDGEWISE_HISTORY ?? join(stateFolder(), 'edgewise', 'history');

  constructor() {
    this.#withFile((path) => {
      mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
      const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n').filter(Boolean) : [];
      const kept = lines.slice(-HISTORY_SIZE);
      this.entries.push(...kept.toReversed());
      if (lines.length > 2 * HISTORY_SIZE) writeFileSync(path, `${kept.join('\n')}\n`);
    });
  }

  add(entry: string): void {
    if (entry === this.entries[0]) return;
    this.entries.unshift(entry);
    this.#withFile((path) => appendFileSync(path, `${entry}\n`, { mode: 0o600 }));
  }

  #withFile(work: (path: string) => void): void {
    try {
      if (this.#path) work(this.#path);
    } catch (error) {
      this.#path = undefined;
      printNote(`warning: The history is not saved: ${(error as Error).message}`);
    }
  }
}

function stateFolder(): string {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  return XDG_STATE_HOME || LOCALAPPDATA || join(homedir(), '.local', 'state');
}
