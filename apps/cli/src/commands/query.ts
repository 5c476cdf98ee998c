import { type Graph, type QueryOptions, type QueryResult } from '@edgewise/node';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { FORMATS } from '../formats/format.js';
import { writingIfNeeded } from '../graph-access.js';
import { printResults } from '../print-results.js';
import { readScript } from '../script-file.js';
import { formatOption, parameterOption } from '../statement-options.js';
import type { Subcommand } from '../subcommand.js';
import { interruptibly } from '../terminal/interrupt.js';
import { printNote } from '../terminal/output.js';
import { writeSummary } from '../write-summary.js';

interface Flags extends Pick<QueryOptions, 'language' | 'timeout'> {
  readonly format: keyof typeof FORMATS;
  readonly param?: Record<string, unknown>;
  readonly file?: string;
}

export const queryCommand: Subcommand = {
  name: 'query',
  description: 'Run a query or a script. The graph is created only if it writes.',
  examples: [
    `query social.db 'MATCH (p:Person) RETURN p.name LIMIT 10'`,
    `query social.db 'CREATE (:Person {name: $name, age: $age})' --param name=Ada --param age=36`,
    `query level:./social --file setup.cypher --format json`,
  ],
  define: (command) =>
    command
      .argument('<url>', 'the graph')
      .argument('[text]', 'the query, or several with semicolons between them')
      .option('-f, --file <path>', 'read the text from a file, or from standard input if it is -')
      .addOption(parameterOption())
      .addOption(formatOption())
      .addOption(
        new Option('--language <language>', 'the language of the text')
          .choices(['cypher', 'gremlin'])
          .default('cypher'),
      )
      .option('--timeout <ms>', 'stop after this many milliseconds', parseTimeout)
      .action(query),
};

async function query(url: string, given: string | undefined, flags: Flags, command: Command): Promise<void> {
  if (given !== undefined && flags.file !== undefined)
    command.error('error: give a query or --file, not both');
  if (!given?.trim() && flags.file === undefined) command.error('error: give a query, or --file');
  const text = flags.file === undefined ? (given ?? '') : await readScript(flags.file);
  await interruptibly(async (signal) => {
    const results = await writingIfNeeded(url, (db) => execute(db, text, flags, signal));
    await printResults(results, flags.format, signal);
    const summary = writeSummary(results);
    if (summary !== '') printNote(summary);
  });
}

async function execute(db: Graph, text: string, flags: Flags, signal: AbortSignal): Promise<QueryResult[]> {
  const { language, timeout, param } = flags;
  const options = { language, timeout, signal, integers: 'bigint' } as const;
  return language === 'gremlin' ? [await db.query(text, param, options)] : db.execute(text, param, options);
}

function parseTimeout(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number of milliseconds above 0.');
}
