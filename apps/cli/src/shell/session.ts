import { EdgewiseError, type Graph, type QueryResult, type Transaction } from '@edgewise/node';
import type { FORMATS } from '../formats/format.js';
import { languageOf } from '../language/language-of.js';
import { printResults } from '../print-results.js';

export interface Settings {
  format: keyof typeof FORMATS;
  param?: Record<string, unknown>;
}

/** What lasts from one statement of a shell to the next. */
export class Session {
  readonly settings: Settings;
  /** Set by `:exit`. */
  isOver = false;
  readonly #db: Graph;
  #transaction: Transaction | undefined;

  constructor(db: Graph, { format, param }: Settings) {
    this.#db = db;
    this.settings = { format, param };
  }

  /** Where statements run: the open transaction, or else the graph. */
  get target(): Graph | Transaction {
    return this.#transaction ?? this.#db;
  }

  get inTransaction(): boolean {
    return this.#transaction !== undefined;
  }

  /** Runs a statement and prints its rows. The time is without the printing. */
  async run(text: string, signal: AbortSignal): Promise<{ result: QueryResult; milliseconds: number }> {
    const options = { language: languageOf(text), integers: 'bigint', signal } as const;
    const start = performance.now();
    const result = await this.target.query(text, this.settings.param, options);
    const milliseconds = performance.now() - start;
    // With nothing to show, the format json would print an empty array.
    const format = result.columns.length > 0 ? this.settings.format : 'table';
    await printResults([result], format, signal);
    return { result, milliseconds };
  }

  async begin(): Promise<void> {
    if (this.#transaction) throw misuse('A transaction is open already. End it with :commit or :rollback');
    this.#transaction = await this.#db.begin();
  }

  async end(how: 'commit' | 'rollback'): Promise<void> {
    const transaction = this.#transaction;
    if (!transaction) throw misuse('No transaction is open. Start one with :begin');
    this.#transaction = undefined;
    await transaction[how]();
  }
}

export function misuse(message: string): EdgewiseError {
  return new EdgewiseError('INVALID_ARGUMENT', message);
}
