import { type GraphInfo, toJson } from '@edgewise/node';
import { Option } from 'commander';
import { byteSize, grouped } from '../amounts.js';
import { reading } from '../graph-access.js';
import type { Subcommand } from '../subcommand.js';
import { printLines } from '../terminal/output.js';
import { printable, printableLines } from '../terminal/printable.js';

const HEADING_WIDTH = 15;

export const infoCommand: Subcommand = {
  name: 'info',
  description: 'Show what a graph holds, and how it is stored.',
  examples: ['info social.db', 'info level:./social --format json'],
  define: (command) =>
    command
      .argument('<url>', 'the graph')
      .addOption(
        new Option('--format <format>', 'how it is printed').choices(['table', 'json']).default('table'),
      )
      .action(info),
};

async function info(url: string, { format }: { format: 'table' | 'json' }): Promise<void> {
  const facts = await reading(url, (db) => db.info());
  await printLines(format === 'json' ? [printableLines(toJson(facts, 2))] : infoLines(facts).map(printable));
}

function infoLines(facts: GraphInfo): string[] {
  return [
    fact('Backend', facts.backend),
    ...(facts.location === undefined ? [] : [fact('Location', facts.location)]),
    fact('Size', `${byteSize(facts.fileSize)}, and ${byteSize(facts.logSize)} of log`),
    ...countLines('Vertices', facts.vertexCount, facts.vertexLabels),
    ...countLines('Edges', facts.edgeCount, facts.edgeLabels),
    fact('Property keys', listed(facts.propertyKeys)),
    fact('Indexes', listed(facts.indexes.map(({ name }) => name))),
  ];
}

function countLines(heading: string, total: number, byLabel: Record<string, number>): string[] {
  const width = grouped(total).length;
  const labels = Object.entries(byLabel).map(
    ([label, count]) => `${grouped(count).padStart(width)}  ${label}`,
  );
  return [fact(heading, grouped(total)), ...labels.map((line) => fact('', line))];
}

function fact(heading: string, text: string): string {
  return heading.padEnd(HEADING_WIDTH) + text;
}

function listed(names: readonly string[]): string {
  return names.length > 0 ? names.join(', ') : 'none';
}
