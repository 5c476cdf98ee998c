import { once } from 'node:events';
import { outcomeOf, startCommand } from './command.js';

/** Starts `edgewise explore` in a folder, and waits for its address. */
export async function startExplorer(folder: string, ...args: string[]) {
  const child = startCommand(folder, 'explore', ...args);
  const outcome = outcomeOf(child);
  const failure = outcome.then(({ stderr }) => Promise.reject(new Error(stderr)));
  const [line] = await Promise.race([once(child.stdout, 'data'), failure]);
  return { child, outcome, address: new URL(line.trim()) };
}
