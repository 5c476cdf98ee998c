import { Command, CommanderError } from 'commander';
import { createRequire } from 'node:module';
import { checkCommand } from './commands/check.js';
import { copyCommand } from './commands/copy.js';
import { exploreCommand } from './commands/explore.js';
import { exportCommand } from './commands/export.js';
import { importCommand } from './commands/import.js';
import { infoCommand } from './commands/info.js';
import { queryCommand } from './commands/query.js';
import { shellCommand } from './commands/shell.js';
import type { Subcommand } from './subcommand.js';
import { printError, printNote } from './terminal/output.js';

const SUBCOMMANDS: readonly Subcommand[] = [
  queryCommand,
  shellCommand,
  exploreCommand,
  importCommand,
  exportCommand,
  copyCommand,
  infoCommand,
  checkCommand,
];

const SUCCESS = 0;
const FAILURE = 1;
const WRONG_USAGE = 2;

const URL_HELP = `
A URL is one of:
  sqlite:./social.db[?graph=name], or just ./social.db
  level:./social
  postgres://user@host/database[?graph=name]
  memory:`;

/** Runs the command, and gives its exit status. */
export async function run(args: readonly string[]): Promise<number> {
  try {
    await program().parseAsync(args, { from: 'user' });
    return SUCCESS;
  } catch (error) {
    // Commander has printed its message already.
    if (error instanceof CommanderError) return error.exitCode === 0 ? SUCCESS : WRONG_USAGE;
    printError(error);
    return FAILURE;
  }
}

function program(): Command {
  const { version } = createRequire(import.meta.url)('../package.json') as { version: string };
  const root = new Command('edgewise')
    .description('Query, fill and inspect Edgewise graphs.')
    .version(version)
    .exitOverride()
    .configureOutput({
      outputError: (message) => printNote(withoutPasswords(message.trimEnd())),
    })
    .showHelpAfterError('(add --help for usage and examples)');
  root.addHelpText('after', helpFooter(SUBCOMMANDS.map(({ examples }) => examples[0])));
  for (const subcommand of SUBCOMMANDS) {
    const command = root.command(subcommand.name).description(subcommand.description);
    subcommand.define(command.addHelpText('after', helpFooter(subcommand.examples)));
  }
  return root;
}

function helpFooter(examples: readonly string[]): string {
  return [URL_HELP, '', 'Examples:', ...examples.map((example) => `  edgewise ${example}`)].join('\n');
}

/** Commander repeats the argument that it could not place, which may be a URL. */
function withoutPasswords(message: string): string {
  return message.replace(/(:\/\/[^:/\s]*:).*@/g, '$1…@').replace(/(password=)[^&']*/gi, '$1…');
}
