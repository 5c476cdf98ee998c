import type { Graph } from '@edgewise/node';
import { counted, duration } from '../amounts.js';
import { nameText } from '../formats/value-text.js';
import { complete, type Completion, NO_NAMES } from '../language/completion.js';
import { hasTable } from '../print-results.js';
import { printError, printNote } from '../terminal/output.js';
import { printable } from '../terminal/printable.js';
import { writeSummary } from '../write-summary.js';
import { COMMAND_NAMES, isCommand, runCommand } from './commands.js';
import { Prompt } from './prompt.js';
import { Session, type Settings } from './session.js';
import { onOneLine, StatementBuffer } from './statements.js';

/** Runs what is typed at a terminal, until `:exit` or Ctrl-D. */
export async function converse(db: Graph, settings: Settings): Promise<void> {
  const { backend, vertexCount, edgeCount } = await db.info();
  const size = `${counted(vertexCount, 'vertex', 'vertices')} and ${counted(edgeCount, 'edge')}`;
  printNote(`Edgewise on ${backend}, with ${size}. Type :help for help.`);
  await new Conversation(new Session(db, settings)).hold();
}

class Conversation {
  readonly #session: Session;
  readonly #buffer = new StatementBuffer();
  readonly #prompt = new Prompt(
    (line) => this.#complete(line),
    (typed) => this.#interrupt(typed),
  );
  #names = NO_NAMES;
  #running: AbortController | undefined;

  constructor(session: Session) {
    this.#session = session;
  }

  async hold(): Promise<void> {
    // Where standard error is no terminal, Ctrl-C comes as a signal and not as a key.
    const interrupt = (): void => this.#interrupt('');
    process.on('SIGINT', interrupt);
    try {
      await this.#learnNames();
      while (!this.#session.isOver) {
        const line = await this.#prompt.read(this.#promptText());
        if (line === undefined) return printNote('');
        await this.#runAll(this.#entriesEndedBy(line));
      }
    } finally {
      process.off('SIGINT', interrupt);
      this.#prompt.close();
      if (this.#session.inTransaction) printNote('The open transaction is rolled back.');
    }
  }

  #entriesEndedBy(line: string): string[] {
    const buffer = this.#buffer;
    if (buffer.isEmpty && isCommand(line)) return [line];
    if (line.trim() === '' && !buffer.isOpen && this.#prompt.ahead === undefined) return buffer.take();
    const statements = buffer.add(line);
    const { ahead } = this.#prompt;
    const isWhole = ahead === undefined ? buffer.isWholeTraversal : buffer.endsBefore(ahead);
    return isWhole ? [...statements, ...buffer.take()] : statements;
  }

  async #runAll(entries: readonly string[]): Promise<void> {
    if (entries.length === 0) return;
    const { signal } = (this.#running = new AbortController());
    try {
      for (const text of entries) {
        this.#prompt.remember(isCommand(text) ? text.trim() : `${onOneLine(text)};`);
        await (isCommand(text) ? runCommand(this.#session, text) : this.#run(text, signal));
      }
    } catch (error) {
      if (signal.aborted) printNote('Cancelled.');
      else printError(error);
    }
    await this.#learnNames();
    this.#running = undefined;
  }

  async #run(text: string, signal: AbortSignal): Promise<void> {
    const { result, milliseconds } = await this.#session.run(text, signal);
    const facts = [hasTable(result) ? counted(result.rows.length, 'row') : '', writeSummary([result])];
    printNote(`${facts.filter(Boolean).join(', ') || 'Done'} (${duration(milliseconds)})\n`);
  }

  #interrupt(typed: string): void {
    if (this.#running) return this.#running.abort();
    if (this.#buffer.take().length === 0 && typed === '') printNote('To leave, press Ctrl-D or type :exit.');
    this.#prompt.show(this.#promptText());
  }

  #promptText(): string {
    const name = this.#session.inTransaction ? 'edgewise*' : 'edgewise';
    return `${this.#buffer.isEmpty ? name : '...'.padStart(name.length)}> `;
  }

  #complete(line: string): Completion {
    if (this.#buffer.isEmpty && isCommand(line)) {
      const word = line.trimStart();
      return { word, options: COMMAND_NAMES.filter((name) => name.startsWith(word)) };
    }
    const { word, options } = complete(this.#buffer.text + line, this.#names, nameText);
    return { word, options: options.map(printable) };
  }

  async #learnNames(): Promise<void> {
    // If the graph cannot be read, the next statement says why.
    const info = await this.#session.target.info().catch(() => undefined);
    if (!info) return;
    const { vertexLabels, edgeLabels, propertyKeys: keys } = info;
    this.#names = { vertexLabels: Object.keys(vertexLabels), edgeLabels: Object.keys(edgeLabels), keys };
  }
}
