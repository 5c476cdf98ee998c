import { exists } from '@edgewise/node';
import type { Command } from 'commander';
import { counted, elements } from '../amounts.js';
import { writing } from '../graph-access.js';
import type { Subcommand } from '../subcommand.js';
import { interruptibly } from '../terminal/interrupt.js';
import { printLines, printNote } from '../terminal/output.js';
import { ProgressBar } from '../terminal/progress-bar.js';
import { type ImportFlags, importOptionsOf, withImportOptions } from './import-options.js';

export const importCommand: Subcommand = {
  name: 'import',
  description: 'Import files into a graph, all or nothing. The graph is created if need be.',
  examples: [
    'import social.db nodes.csv edges.csv',
    'import social.db people.csv --label Person --key uid',
    'import social.db knows.csv --label KNOWS --source src --target dst',
    'import social.db people.csv --label Person --key uid --upsert --types zip=string --on-error skip',
    'import social.db backup.jsonl.gz --clear',
  ],
  define: (command) =>
    withImportOptions(command)
      .argument('<url>', 'the graph')
      .argument('<file...>', 'the files; the options apply to each')
      .action(importInto),
};

async function importInto(url: string, paths: string[], flags: ImportFlags, command: Command): Promise<void> {
  if ((flags.source === undefined) !== (flags.target === undefined)) {
    command.error('error: --source and --target go together');
  }
  const { importFiles } = await import('@edgewise/io');
  const bar = new ProgressBar();
  // A dry run creates no graph. An empty one gives the same answer.
  const place = flags.dryRun && !(await exists(url)) ? 'memory:' : url;
  const result = await interruptibly((signal) =>
    writing(place, (db) =>
      importFiles(db, paths, {
        ...importOptionsOf(flags),
        signal,
        onProgress: (progress) => bar.update(progress.bytesRead / progress.totalBytes, elements(progress)),
      }),
    ),
  ).finally(() => bar.clear());
  for (const warning of result.warnings) printNote(`warning: ${warning}`);
  for (const { code, message } of result.errors) printNote(`skipped [${code}]: ${message}`);
  const skipped = result.errors.length > 0 ? `, without ${counted(result.errors.length, 'bad row')}` : '';
  await printLines([`${flags.dryRun ? 'Would import' : 'Imported'} ${elements(result)}${skipped}`]);
}
