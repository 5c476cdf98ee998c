import { type CheckResult, type Graph, StorageError, toJson } from '@edgewise/node';
import { Option } from 'commander';
import { grouped } from '../amounts.js';
import { reading, withGraph } from '../graph-access.js';
import type { Subcommand } from '../subcommand.js';
import { interruptibly } from '../terminal/interrupt.js';
import { printLines, printNote } from '../terminal/output.js';
import { printable, printableLines } from '../terminal/printable.js';

interface Options {
  readonly repair?: boolean;
  readonly format: 'table' | 'json';
}

export const checkCommand: Subcommand = {
  name: 'check',
  description: 'Look for damage in a graph, and fail if there is any.',
  examples: ['check social.db', 'check level:./social --repair'],
  define: (command) =>
    command
      .argument('<url>', 'the graph')
      .option('--repair', 'if there are problems, rebuild the counts and the indexes from the data')
      .addOption(
        new Option('--format <format>', 'how it is printed').choices(['table', 'json']).default('table'),
      )
      .action(check),
};

async function check(url: string, { repair, format }: Options): Promise<void> {
  const result = await interruptibly((signal) =>
    repair
      ? withGraph(url, { create: false }, (db) => repaired(db, signal))
      : reading(url, (db) => db.check({ signal })),
  );
  const lines = result.ok ? ['ok'] : result.problems.map(printable);
  await printLines(format === 'json' ? [printableLines(toJson(result, 2))] : lines);
  if (result.ok) return;
  const advice = repair ? 'that rebuilding cannot mend' : '(--repair rebuilds the counts and the indexes)';
  throw new StorageError('CORRUPTED', `The graph has ${problemCount(result)} ${advice}`);
}

async function repaired(db: Graph, signal: AbortSignal): Promise<CheckResult> {
  const before = await db.check({ signal });
  if (before.ok) return before;
  printNote(`Found ${problemCount(before)}. Rebuilding the counts and the indexes.`);
  return db.check({ repair: true, signal });
}

function problemCount({ problems }: CheckResult): string {
  return problems.length === 1 ? '1 problem' : `${grouped(problems.length)} problems`;
}
