import type { ExportFormat, ExportOptions } from '@edgewise/io';
import { type Command, Option } from 'commander';
import { elements } from '../amounts.js';
import { reading } from '../graph-access.js';
import type { Subcommand } from '../subcommand.js';
import { printLines } from '../terminal/output.js';
import { fileAt, sqliteGraphOf } from './same-file.js';
import { transfer, withLabelOptions } from './transfer.js';

const FORMATS: readonly ExportFormat[] = ['backup', 'graphml', 'graphson', 'graphology', 'csv', 'cypher'];

export const exportCommand: Subcommand = {
  name: 'export',
  description:
    'Write a graph to a file. A backup (.jsonl or .jsonl.gz) loses nothing, and import restores it.',
  examples: [
    'export social.db backup.jsonl.gz',
    'export social.db people.graphml --vertex-label Person --overwrite',
    'export social.db social.csv',
  ],
  define: (command) =>
    withLabelOptions(command)
      .argument('<url>', 'the graph')
      .argument(
        '<file>',
        'ending in .jsonl, .graphml, .json (GraphSON), .graphology.json, .csv or .cypher, and .gz to pack it',
      )
      .addOption(new Option('--format <format>', 'the format, if the name does not tell it').choices(FORMATS))
      .option('--overwrite', 'replace the file if it is there')
      .action(exportTo),
};

async function exportTo(url: string, file: string, flags: ExportOptions, command: Command): Promise<void> {
  const own = sqliteGraphOf(url)?.file;
  if (own !== undefined && own === fileAt(file)) command.error(`error: ${file} is the graph's own file`);
  const { exportGraph } = await import('@edgewise/io');
  const result = await transfer((control) =>
    reading(url, (db) => exportGraph(db, file, { ...flags, ...control })),
  );
  await printLines([`Exported ${elements(result)} to ${result.files.join(' and ')}`]);
}
