import type { Graph } from '@edgewise/node';
import { interruptibly } from '../terminal/interrupt.js';
import { printNote } from '../terminal/output.js';
import { writeSummary } from '../write-summary.js';
import { isCommand, runCommand } from './commands.js';
import { misuse, Session, type Settings } from './session.js';
import { StatementBuffer } from './statements.js';

/** A statement or a command, and the number of the line on which it starts. */
interface Entry {
  readonly text: string;
  readonly line: number;
}

/** Runs what was piped in, up to the first failure. Closing the graph rolls an open transaction back. */
export function runScript(db: Graph, script: string, settings: Settings): Promise<void> {
  const session = new Session(db, settings);
  return interruptibly(async (signal) => {
    for (const { text, line } of entriesOf(script.split('\n'))) {
      try {
        signal.throwIfAborted();
        await runEntry(session, text, signal);
      } catch (error) {
        const undone = session.inTransaction ? ' Its open transaction is rolled back.' : '';
        printNote(`The script stops at the statement on line ${line}.${undone}`);
        throw error;
      }
      if (session.isOver) break;
    }
    if (session.inTransaction)
      throw misuse('The script ends without :commit, so its transaction is rolled back');
  });
}

async function runEntry(session: Session, text: string, signal: AbortSignal): Promise<void> {
  if (isCommand(text)) return runCommand(session, text);
  const summary = writeSummary([(await session.run(text, signal)).result]);
  if (summary !== '') printNote(summary);
}

function* entriesOf(lines: readonly string[]): Iterable<Entry> {
  const buffer = new StatementBuffer();
  let line = 1;
  for (const [index, text] of lines.entries()) {
    if (buffer.endsBefore(text)) yield { text: buffer.take()[0], line };
    if (buffer.isEmpty) line = index + 1;
    for (const statement of buffer.isEmpty && isCommand(text) ? [text] : buffer.add(text)) {
      yield { text: statement, line };
      line = index + 1;
    }
  }
  for (const text of buffer.take()) yield { text, line };
}
