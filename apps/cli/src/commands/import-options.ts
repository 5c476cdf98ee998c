// The options of `importFiles` as flags. Its messages name them, so each has the same name here.
import type { EndColumn, ImportOptions, TableColumn } from '@edgewise/io';
import { type Command, InvalidArgumentError, Option } from 'commander';

/** What commander makes of the flags. */
export interface ImportFlags extends Omit<ImportOptions, 'source' | 'target'> {
  readonly source?: TableColumn;
  readonly sourceLabel?: string;
  readonly sourceKey?: string;
  readonly target?: TableColumn;
  readonly targetLabel?: string;
  readonly targetKey?: string;
}

const FORMATS = ['csv', 'tsv', 'backup', 'graphml', 'graphson', 'graphology', 'apoc', 'arcadedb'];

export function withImportOptions(command: Command): Command {
  const choice = (flags: string, description: string, choices: readonly string[]): Option =>
    new Option(flags, description).choices(choices);
  return command
    .optionsGroup('What the rows are:')
    .option('--label <label>', 'the label of the vertices or edges; may be repeated for vertices', repeated)
    .option(
      '--key <column>',
      'the column that identifies each vertex: its name, or its position from 0',
      column,
    )
    .option('--source <column>', 'the column with the key of the vertex that an edge leaves', column)
    .option('--target <column>', 'the column with the key of the vertex that an edge points to', column)
    .option('--source-label <label>', 'the label of the vertices that edges leave')
    .option('--target-label <label>', 'the label of the vertices that edges point to')
    .option('--source-key <property>', 'the property in which the source is looked for')
    .option('--target-key <property>', 'the property in which the target is looked for')
    .addOption(choice('--kind <kind>', 'what the rows are, if the header misleads', ['vertex', 'edge']))
    .option('--create-vertices', 'add a vertex for each end that has none')
    .option('--no-create-vertices', 'never do so')
    .option('--columns <a,b>', 'the only columns that become properties', (text) => names(text).map(column))
    .option('--types <name=type,...>', 'such as zip=string,born=date; may be repeated', types)
    .optionsGroup('How the files are written, where that is not detected:')
    .addOption(choice('--format <format>', 'the format', FORMATS))
    .option('--encoding <name>', 'such as shift_jis')
    .option('--delimiter <character>', 'what stands between cells; \\t is a tab', character)
    .option('--quote <character>', 'what stands around a cell', character)
    .option('--no-quote', 'quotes are plain text')
    .option('--skip-lines <count>', 'how many lines lie above the table', countFrom(0))
    .option('--header <a,b>', 'the names of the columns, if the file has no header', names)
    .option('--no-header', 'the columns are column0, column1 and so on')
    .addOption(choice('--decimal <mark>', 'the decimal mark; the other may group thousands', ['.', ',']))
    .addOption(choice('--date-order <order>', 'how to read 03/04/2025 as a date', ['dmy', 'mdy']))
    .option('--array-delimiter <text>', 'what stands between the items of a list')
    .option('--null-values <text>', 'a text that is no value, such as NA; may be repeated', repeated)
    .option('--empty-strings', 'read "" as an empty string')
    .option('--trim', 'text without quotes always loses the spaces around it')
    .option('--no-trim', 'it never does')
    .optionsGroup('How the graph is written:')
    .option('--clear', 'first empty the graph, as for restoring a backup')
    .option('--upsert', 'merge each row into the vertex or edge that is there')
    .option('--dry-run', 'check everything, and keep nothing')
    .addOption(choice('--on-error <mode>', 'whether a bad row ends the import', ['fail', 'skip']))
    .option('--commit-every <count>', 'commit after so many rows, rather than once', countFrom(1))
    .option('--limits <name=number,...>', 'such as fieldSize=50000000; may be repeated', limits);
}

export function importOptionsOf(flags: ImportFlags): ImportOptions {
  const { source, sourceLabel, sourceKey, target, targetLabel, targetKey, ...rest } = flags;
  const end = (at?: TableColumn, label?: string, key?: string): EndColumn | undefined =>
    (at ?? label ?? key) === undefined ? undefined : { column: at, label, key };
  return {
    ...rest,
    source: end(source, sourceLabel, sourceKey),
    target: end(target, targetLabel, targetKey),
  };
}

function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function names(text: string): string[] {
  return text.split(',').map((name) => name.trim());
}

function column(text: string): TableColumn {
  return /^\d+$/.test(text) ? Number(text) : text;
}

function character(text: string): string {
  return text === '\\t' ? '\t' : text;
}

function countFrom(least: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It takes a whole number from ${least} up.`);
  };
}

function pairs(text: string): [name: string, value: string][] {
  return names(text).map((pair) => {
    const at = pair.lastIndexOf('=');
    if (at < 1) throw new InvalidArgumentError('It takes name=value, with commas between several.');
    return [pair.slice(0, at), pair.slice(at + 1)];
  });
}

function types(text: string, earlier?: Record<string, string>): Record<string, string> {
  return { ...earlier, ...Object.fromEntries(pairs(text)) };
}

function limits(text: string, earlier?: Record<string, number>): Record<string, number> {
  return {
    ...earlier,
    ...Object.fromEntries(pairs(text).map(([name, value]) => [name, countFrom(1)(value)])),
  };
}
