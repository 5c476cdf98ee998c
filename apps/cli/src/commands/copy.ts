import type { CopyOptions } from '@edgewise/io';
import type { Command } from 'commander';
import { elements } from '../amounts.js';
import { reading, writing } from '../graph-access.js';
import type { Subcommand } from '../subcommand.js';
import { printLines } from '../terminal/output.js';
import { sqliteGraphOf } from './same-file.js';
import { transfer, withLabelOptions } from './transfer.js';

export const copyCommand: Subcommand = {
  name: 'copy',
  description: 'Copy a graph to another backend or place, with its ids, schema and indexes.',
  examples: ['copy social.db level:./social', 'copy social.db postgres://user@host/database --clear'],
  define: (command) =>
    withLabelOptions(command)
      .argument('<from-url>', 'the graph')
      .argument('<to-url>', 'where it goes; that graph is created if need be')
      .option('--clear', 'first remove all that the target holds')
      .action(copy),
};

function isSameGraph(from: string, to: string): boolean {
  const [a, b] = [from, to].map(sqliteGraphOf);
  return a && b ? a.file === b.file && a.graph === b.graph : from === to;
}

async function copy(from: string, to: string, flags: CopyOptions, command: Command): Promise<void> {
  if (isSameGraph(from, to)) command.error('error: a graph cannot be copied into itself');
  const { copyGraph } = await import('@edgewise/io');
  const result = await transfer((control) =>
    reading(from, (source) => writing(to, (target) => copyGraph(source, target, { ...flags, ...control }))),
  );
  await printLines([`Copied ${elements(result)}`]);
}
