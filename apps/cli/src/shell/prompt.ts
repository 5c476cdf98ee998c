import { createInterface, type Interface } from 'node:readline';
import type { Completion } from '../language/completion.js';
import { History, HISTORY_SIZE } from './history.js';

/** Reads lines from a terminal. Those that are pasted or typed ahead wait their turn. */
export class Prompt {
  readonly #history = new History();
  readonly #readline: Interface;
  readonly #waiting: string[] = [];
  /** The list in which readline looks for earlier lines. */
  readonly #recalled = [...this.#history.entries];
  #wake: (() => void) | undefined;
  #isClosed = false;

  constructor(complete: (line: string) => Completion, onInterrupt: (typed: string) => void) {
    this.#readline = createInterface({
      input: process.stdin,
      output: process.stderr,
      history: this.#recalled,
      historySize: HISTORY_SIZE,
      completer: (line: string) => {
        const { options, word } = complete(line);
        return [options, word];
      },
    });
    this.#readline
      .on('line', (line) => {
        this.#waiting.push(line);
        // All lines of one paste come in one turn of the event loop.
        setImmediate(() => this.#wake?.());
      })
      .on('history', () => this.#recall())
      .on('SIGINT', () => {
        const typed = this.#readline.line;
        this.#waiting.length = 0;
        this.#readline.write(null, { ctrl: true, name: 'e' });
        this.#readline.write(null, { ctrl: true, name: 'u' });
        process.stderr.write(`${typed}^C\n`);
        onInterrupt(typed);
      })
      .on('SIGCONT', () => this.#readline.prompt(true))
      .on('close', () => {
        this.#isClosed = true;
        this.#wake?.();
      });
  }

  /** The next line, if it has come already. */
  get ahead(): string | undefined {
    return this.#waiting[0];
  }

  /** The next line, or `undefined` after Ctrl-D. */
  async read(prompt: string): Promise<string | undefined> {
    if (this.#waiting.length === 0 && !this.#isClosed) this.show(prompt);
    while (this.#waiting.length === 0 && !this.#isClosed)
      await new Promise<void>((wake) => (this.#wake = wake));
    this.#readline.setPrompt('');
    return this.#waiting.shift();
  }

  show(prompt: string): void {
    this.#readline.setPrompt(prompt);
    this.#readline.prompt(true);
  }

  remember(entry: string): void {
    this.#history.add(entry);
    this.#recall();
  }

  close(): void {
    this.#readline.close();
  }

  /** Readline would remember each line, where whole statements are wanted. */
  #recall(): void {
    this.#recalled.splice(0, Infinity, ...this.#history.entries.slice(0, HISTORY_SIZE));
  }
}
