import { InvalidArgumentError } from 'commander';
import { once } from 'node:events';
import type { Subcommand } from '../subcommand.js';
import { interruptibly } from '../terminal/interrupt.js';
import { printLines, printNote } from '../terminal/output.js';

interface Flags {
  readonly write?: boolean;
  readonly port?: number;
}

export const exploreCommand: Subcommand = {
  name: 'explore',
  description: 'Serve a page on this machine that queries the graph and draws it.',
  examples: ['explore social.db', 'explore level:./social --write --port 8080'],
  define: (command) =>
    command
      .argument('<url>', 'the graph')
      .option('--write', 'let queries change the graph, which is created if need be')
      .option('--port <port>', 'the port to listen on (default: any free one)', parsePort)
      .action(explore),
};

async function explore(url: string, { write = false, port = 0 }: Flags): Promise<void> {
  const { serveExplorer } = await import('../explore/server.js');
  await interruptibly(async (signal) => {
    const explorer = await serveExplorer(url, { write, port });
    try {
      await printLines([explorer.address]);
      const access = write ? 'Queries may change the graph' : 'The graph is read-only';
      printNote(`Open this address in a browser. ${access}. Ctrl-C stops the explorer.`);
      if (!signal.aborted) await once(signal, 'abort');
    } finally {
      await explorer.close();
    }
  });
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 16) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 0 to 65535.');
}
