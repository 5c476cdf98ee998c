import { FORMATS } from '../formats/format.js';
import { nameText, valueText } from '../formats/value-text.js';
import { addParameter } from '../parameters.js';
import { printLines } from '../terminal/output.js';
import { printable } from '../terminal/printable.js';
import { schemaLines } from './schema-lines.js';
import { misuse, type Session } from './session.js';

interface ShellCommand {
  /** How its argument is shown, if it takes one. */
  readonly argument?: string;
  readonly help: string;
  run(session: Session, argument: string): void | Promise<void>;
}

const COMMANDS = new Map<string, ShellCommand>([
  [':schema', { help: 'Show labels, keys, indexes, constraints and types', run: showSchema }],
  [':begin', { help: 'Start a transaction', run: (session) => session.begin() }],
  [':commit', { help: 'Keep its writes', run: (session) => session.end('commit') }],
  [':rollback', { help: 'Undo its writes', run: (session) => session.end('rollback') }],
  [':param', { argument: '[name=value]', help: 'Set a parameter, or list them', run: setParameter }],
  [
    ':format',
    { argument: Object.keys(FORMATS).join('|'), help: 'Choose how rows are printed', run: setFormat },
  ],
  [':help', { help: 'Show this', run: () => printLines(helpLines()) }],
  [':exit', { help: 'Leave, as Ctrl-D does', run: (session) => void (session.isOver = true) }],
]);

export const COMMAND_NAMES = [...COMMANDS.keys()];

export function isCommand(line: string): boolean {
  return line.trimStart().startsWith(':');
}

export async function runCommand(session: Session, line: string): Promise<void> {
  const [, name, argument] = /^(\S+)\s*(.*)$/s.exec(line.trim().replace(/;$/, '')) ?? [];
  const command = COMMANDS.get(name === ':quit' ? ':exit' : name);
  if (!command) throw misuse(`There is no command ${name}. There are ${COMMAND_NAMES.join(', ')}`);
  if (argument !== '' && !command.argument) throw misuse(`${name} stands on a line of its own`);
  await command.run(session, argument);
}

async function showSchema({ target }: Session): Promise<void> {
  await printLines(await schemaLines(target));
}

async function setParameter({ settings }: Session, pair: string): Promise<void> {
  if (pair === '') {
    const entries = Object.entries(settings.param ?? {});
    return printLines(entries.map(([name, value]) => printable(`$${nameText(name)} = ${valueText(value)}`)));
  }
  if (pair.indexOf('=') < 1) throw misuse('Write it as :param name=value');
  settings.param = addParameter(pair.replace(/\s*=\s*/, '=').replace(/^\$/, ''), settings.param);
}

function setFormat({ settings }: Session, format: string): void {
  if (!Object.hasOwn(FORMATS, format)) throw misuse(`The formats are ${Object.keys(FORMATS).join(', ')}`);
  settings.format = format as keyof typeof FORMATS;
}

function helpLines(): string[] {
  return [
    'End an openCypher statement with ; or an empty line. What starts with g. is Gremlin.',
    '  MATCH (p:Person) RETURN p.name LIMIT 5;',
    "  g.V().hasLabel('Person').values('name').limit(5)",
    '',
    ...Array.from(
      COMMANDS,
      ([name, { argument = '', help }]) => `  ${`${name} ${argument}`.padEnd(25)}${help}`,
    ),
    '',
    'Tab completes keywords, labels and keys. Ctrl-C cancels a query, or what you are typing.',
  ];
}
