import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { outcomeOf, ROOT } from '../../command.js';
import { DRIVER, type Step } from '../disks/rounds.js';

/** Starts the driver again whenever it has killed itself, and answers for it. A mount outlives it that way. */
const RESTARTING = ['sh', '-c', `while "$@"; [ $? = 137 ]; do echo '{}'; done`, 'sh'];

export type Ask = (step: Step) => Promise<unknown>;

/** Starts the driver, and gives a function that has it do a step. */
export function startDriver(launcher: string[]): Ask {
  const [command, ...args] = [...launcher, ...RESTARTING, process.execPath, DRIVER];
  const child = spawn(command, args, { cwd: ROOT, detached: true });
  const ended = outcomeOf(child);
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  onTestFinished(async () => {
    if (child.exitCode === null) process.kill(-child.pid!, 'SIGKILL');
    await ended;
  });
  return async (step) => {
    child.stdin.write(`${JSON.stringify(step)}\n`);
    const { done, value: line } = await answers.next();
    if (done) throw new Error(`The driver has ended:\n${(await ended).stderr}`);
    const { value, error } = JSON.parse(line);
    if (error)
      throw Object.assign(new Error(`${step.action}: ${error.code}: ${error.message}`), { code: error.code });
    return value;
  };
}
