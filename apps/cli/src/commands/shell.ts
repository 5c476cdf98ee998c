import { exists } from '@edgewise/node';
import { reading, writing } from '../graph-access.js';
import { readScript } from '../script-file.js';
import type { Settings } from '../shell/session.js';
import { formatOption, parameterOption } from '../statement-options.js';
import type { Subcommand } from '../subcommand.js';
import { printNote } from '../terminal/output.js';

interface Flags extends Settings {
  readonly readOnly?: boolean;
}

export const shellCommand: Subcommand = {
  name: 'shell',
  description: 'Type openCypher or Gremlin at a prompt, or pipe a script in.',
  examples: ['shell social.db', 'shell memory:', 'shell social.db --format csv < report.cypher'],
  define: (command) =>
    command
      .argument('<url>', 'the graph, which is created if need be')
      .option('--read-only', 'refuse to change or create the graph')
      .addOption(parameterOption())
      .addOption(formatOption())
      .action(shell),
};

async function shell(url: string, flags: Flags): Promise<void> {
  const script = process.stdin.isTTY ? undefined : await readScript('-');
  const isNew = !flags.readOnly && !(await exists(url));
  await (flags.readOnly ? reading : writing)(url, async (db) => {
    if (isNew && !/^memory:/i.test(url)) printNote('There was no graph at this URL. This is a new one.');
    if (script === undefined) await (await import('../shell/converse.js')).converse(db, flags);
    else await (await import('../shell/script.js')).runScript(db, script, flags);
  });
}
