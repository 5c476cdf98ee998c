import type { Command } from 'commander';
import { elements } from '../amounts.js';
import { writing } from '../graph-access.js';
import type { Subcommand } from '../subcommand.js';
import { interruptibly } from '../terminal/interrupt.js';
import { printLines, printNote } from '../terminal/output.js';
import { ProgressBar } from '../terminal/progress-bar.js';

interface Flags {
  readonly label?: string;
  readonly key?: string;
  readonly source?: string;
  readonly target?: string;
  readonly clear?: boolean;
}

export const importCommand: Subcommand = {
  name: 'import',
  description: 'Import files into a graph, all or nothing. The graph is created if need be.',
  examples: [
    'import social.db nodes.csv edges.csv',
    'import social.db people.csv --label Person --key uid',
    'import social.db knows.csv --label KNOWS --source src --target dst',
    'import social.db backup.jsonl.gz --clear',
  ],
  define: (command) =>
    command
      .argument('<url>', 'the graph')
      .argument('<file...>', 'the files; the options apply to each')
      .option('--label <label>', 'the label of the vertices or edges')
      .option('--key <column>', 'the column that identifies each vertex')
      .option('--source <column>', 'the column with the key of the vertex that an edge leaves')
      .option('--target <column>', 'the column with the key of the vertex that an edge points to')
      .option('--clear', 'first empty the graph, as for restoring a backup')
      .action(importInto),
};

async function importInto(url: string, paths: string[], flags: Flags, command: Command): Promise<void> {
  if ((flags.source === undefined) !== (flags.target === undefined)) {
    command.error('error: --source and --target go together');
  }
  const { importFiles } = await import('@edgewise/io');
  const { clear, ...fileOptions } = flags;
  const sources = paths.map((path) => ({ path, ...fileOptions }));
  const bar = new ProgressBar();
  const result = await interruptibly((signal) =>
    writing(url, (db) =>
      importFiles(db, sources, {
        clear,
        signal,
        onProgress: (progress) => bar.update(progress.bytesRead / progress.totalBytes, elements(progress)),
      }),
    ),
  ).finally(() => bar.clear());
  for (const warning of result.warnings) printNote(`warning: ${warning}`);
  await printLines([`Imported ${elements(result)}`]);
}
