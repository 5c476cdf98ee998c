import { fork } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';

/** A job takes a fraction of a second. */
const HANG_MS = 60_000;

/** Starts child.js. A job fails if the process ends or hangs. */
export function startChild() {
  const child = fork(new URL('child.js', import.meta.url), {
    execArgv: ['--max-old-space-size=512'],
    stdio: ['ignore', 'inherit', 'pipe', 'ipc'],
  });
  let printed = '';
  child.stderr!.on('data', (text) => (printed += text));
  const ended = once(child, 'close').then(([status, signal]) => `ended with ${signal ?? status}\n${printed}`);
  const kill = () => (child.kill('SIGKILL'), ended);
  onTestFinished(async () => void (await kill()));

  async function run<Result>(job: string, input: object): Promise<Result> {
    child.send({ job, ...input });
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error('The process hangs')), HANG_MS).unref();
      void ended.then((how) => reject(new Error(`The process has ${how}`)));
      child.once('message', (result) => {
        clearTimeout(timer);
        resolve(result as Result);
      });
    });
  }

  return { run, kill };
}
