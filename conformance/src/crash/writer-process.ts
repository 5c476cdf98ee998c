import type { Durability, Params, Row } from '@edgewise/core';
import { type ChildProcess, spawn } from 'node:child_process';

export interface Statement {
  readonly text: string;
  readonly params?: Params;
}

/** What the process opens. */
export interface Target {
  /** The URL of a module. */
  readonly module: string;
  readonly location: string;
  readonly durability: Durability;
}

type Request = { readonly statements: readonly Statement[] } | { readonly call: 'check' | 'close' };

/**
 * The process knows nothing of the test: it runs what it is sent, and answers before it goes on. As text, it
 * needs neither a compiler nor a copy of Edgewise beside the one that the module imports.
 */
const PROGRAM = `
  import { on } from 'node:events';
  const { module, location, durability } = JSON.parse(process.argv[1]);
  const requests = on(process, 'message');
  const answer = (value) => new Promise((resolve) => process.send({ value }, resolve));
  process.on('disconnect', () => process.exit());
  const { open } = await import(module);
  await answer('loaded');
  const db = await open(location, { durability });
  await answer('opened');
  const run = (statements) => db.transaction(async (tx) => {
    const results = [];
    for (const { text, params } of statements) results.push((await tx.query(text, params)).rows);
    return results;
  });
  for await (const [request] of requests) await answer(await (request.call ? db[request.call]() : run(request.statements)));`;

/** A process that has a graph open until it is killed. */
export class WriterProcess {
  /** Settles once the module is loaded, just before the graph is opened. */
  readonly loaded: Promise<unknown>;
  readonly opened: Promise<unknown>;
  /** Whether it has not been sent a transaction yet. The first takes longer, as it loads and compiles code. */
  isCold = true;
  readonly #child: ChildProcess;
  readonly #waiting: ((value: unknown) => void)[] = [];
  /** Gives the reason, once the process has ended and all its answers have come. */
  readonly #ended: Promise<Error>;

  constructor(target: Target, env?: NodeJS.ProcessEnv) {
    const args = ['--input-type=module', '--eval', PROGRAM, JSON.stringify(target)];
    this.#child = spawn(process.execPath, args, { env, stdio: ['ignore', 'inherit', 'pipe', 'ipc'] });
    let printed = '';
    this.#child.stderr?.setEncoding('utf8').on('data', (text: string) => (printed += text));
    this.#child.on('message', ({ value }: { value: unknown }) => this.#waiting.shift()?.(value));
    this.#ended = new Promise((resolve) => {
      this.#child.on('error', resolve);
      this.#child.on('close', (status, signal) =>
        resolve(new Error(`The writer ended with ${signal ?? status}\n${printed}`)),
      );
    });
    this.loaded = this.#answer();
    this.opened = this.#answer();
  }

  /** Runs statements in one transaction, and gives the rows of each once that is committed. */
  transact(statements: readonly Statement[]): Promise<Row[][]> {
    this.isCold = false;
    return this.#ask({ statements }) as Promise<Row[][]>;
  }

  async problems(): Promise<string[]> {
    return ((await this.#ask({ call: 'check' })) as { problems: string[] }).problems;
  }

  closeGraph(): Promise<unknown> {
    return this.#ask({ call: 'close' });
  }

  /** Kills the process, and throws if it had ended by itself. */
  async kill(): Promise<void> {
    this.#child.kill('SIGKILL');
    const reason = await this.#ended;
    if (this.#child.signalCode !== 'SIGKILL') throw reason;
  }

  #ask(request: Request): Promise<unknown> {
    // If the process is gone, the answer says why.
    this.#child.send(request, () => undefined);
    return this.#answer();
  }

  #answer(): Promise<unknown> {
    const answer = new Promise((resolve, reject) => {
      this.#waiting.push(resolve);
      void this.#ended.then(reject);
    });
    // Nobody waits for an answer that a kill has cut off.
    answer.catch(() => undefined);
    return answer;
  }
}
