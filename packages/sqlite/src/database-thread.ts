// The driver can neither pause a statement nor interrupt it, so one that may take seconds runs on another thread.
// That loads the same copy of SQLite, which keeps a file open as long as any of its connections has a lock on it.
import type Driver from 'better-sqlite3';
import type { MessagePort, Worker } from 'node:worker_threads';
import { attempt } from './attempt.js';
import { driverFiles } from './driver.js';

/** A statement that gives each row as an array, or as a value if there is one column. */
export type Statement = Pick<Driver.Statement<unknown[]>, 'get' | 'all'> & {
  run(...parameters: unknown[]): unknown;
};

type Command = readonly [method: 'exec' | 'close' | keyof Statement, sql?: string, parameters?: unknown[]];

/** The answer to a list of commands. They end at the first that fails. */
interface Reply {
  /** What the last one gave. */
  readonly value?: unknown;
  readonly failure?: { readonly message: string; readonly code?: string };
  readonly inTransaction: boolean;
  readonly open: boolean;
}

/** As text, it needs no file of its own in a bundle. It replies once to its start, and once to each list. */
const PROGRAM = `
  const { files, source, options, port, replies } = require('node:worker_threads').workerData;
  const statements = new Map();
  let database;
  function prepare(sql) {
    const statement = database.prepare(sql);
    if (statement.reader) statement.columns().length === 1 ? statement.pluck() : statement.raw();
    statements.set(sql, statement);
    return statement;
  }
  function perform([method, sql, parameters]) {
    if (!parameters) return void database[method](sql);
    return (statements.get(sql) ?? prepare(sql))[method](...parameters);
  }
  function reply(work) {
    const state = () => ({ inTransaction: database?.inTransaction ?? false, open: database?.open ?? false });
    try {
      port.postMessage({ value: work(), ...state() });
    } catch ({ message, code }) {
      port.postMessage({ failure: { message, code }, ...state() });
    }
    Atomics.add(replies, 0, 1);
    Atomics.notify(replies, 0);
    if (!database?.open) port.close();
  }
  port.on('message', (commands) => reply(() => commands.map(perform).at(-1)));
  reply(() => {
    const file = typeof source === 'string' ? source : Buffer.from(source.buffer, source.byteOffset, source.length);
    database = new (require(files.main))(file, { ...options, nativeBinding: files.nativeBinding });
  });`;

/**
 * A connection on a thread of its own. It is used as the driver's is, and then each call waits for that thread.
 * Within {@link send}, the calls that give nothing are only collected, and run while this thread goes on.
 */
export class DatabaseThread {
  /** As of the last reply. */
  inTransaction = false;
  open = false;
  readonly #port: MessagePort;
  readonly #replies: Int32Array;
  #received = 0;
  #collected: Command[] | undefined;
  /** The list that is running. There is at most one, so none follows one that has failed. */
  #running: { readonly ended: Promise<void>; end(): void } | undefined;
  #last: Reply | undefined;
  /** Whether the last list was sent. Its caller has gone on, so its failure is thrown by all later calls. */
  #wasSent = false;

  private constructor(worker: Worker, port: MessagePort, replies: Int32Array) {
    this.#port = port;
    this.#replies = replies;
    this.#expectReply();
    port.on('message', (reply: Reply) => this.#take(reply));
    port.on('close', () => {
      const failure = { message: 'the thread of the connection has ended' };
      if (this.open || this.#running) this.#take({ failure, inTransaction: false, open: false });
    });
    worker.on('error', () => undefined).unref();
  }

  /** Gives nothing if no thread can be started, or it cannot open the database. */
  static async open(source: string | Buffer, options: Driver.Options): Promise<DatabaseThread | undefined> {
    const { MessageChannel, Worker } = process.getBuiltinModule('node:worker_threads');
    const { port1, port2 } = new MessageChannel();
    const replies = new Int32Array(new SharedArrayBuffer(4));
    const workerData = { files: driverFiles(), source, options, port: port2, replies };
    // Node's permission model forbids threads unless told otherwise.
    const worker = attempt(
      () => new Worker(PROGRAM, { eval: true, execArgv: [], workerData, transferList: [port2] }),
    );
    const thread = worker && new DatabaseThread(worker, port1, replies);
    await thread?.finish().catch(() => undefined);
    return thread?.open ? thread : undefined;
  }

  prepare(sql: string): Statement {
    return {
      run: (...parameters) => this.#do(['run', sql, parameters]),
      get: (...parameters) => this.#ask(['get', sql, parameters]),
      all: (...parameters) => this.#ask(['all', sql, parameters]) as unknown[],
    };
  }

  exec(sql: string): void {
    this.#do(['exec', sql]);
  }

  /** Gives the pragma's value if it is `simple`, and otherwise nothing. */
  pragma(source: string, { simple }: Driver.PragmaOptions = {}): unknown {
    return simple ? this.prepare(`PRAGMA ${source}`).get() : this.exec(`PRAGMA ${source}`);
  }

  close(): void {
    if (!this.open) return;
    attempt(() => this.#await());
    this.#last = this.#collected = undefined;
    this.#do(['close']);
  }

  /** Starts what `work` does, once the list before it has ended. If that one has failed, this throws instead. */
  async send(work: () => void): Promise<void> {
    if (!this.#running) this.#outcome();
    const commands: Command[] = (this.#collected = []);
    try {
      work();
    } finally {
      this.#collected = undefined;
    }
    await this.finish();
    if (commands.length === 0) return;
    this.#post(commands);
    this.#wasSent = true;
  }

  /** Waits for what was sent, and forgets its failure, for a caller that will undo it. */
  async giveUp(): Promise<void> {
    await this.finish().catch(() => undefined);
    this.#last = undefined;
  }

  /** Runs a statement that gives one value, without keeping this thread. */
  async value(sql: string): Promise<unknown> {
    await this.finish();
    this.#post([['get', sql, []]]);
    return await this.finish();
  }

  /** Waits for what was sent, and throws if it has failed. */
  async finish(): Promise<unknown> {
    while (this.#running) await this.#running.ended;
    return this.#outcome();
  }

  #do(command: Command): void {
    if (this.#collected) this.#collected.push(command);
    else this.#ask(command);
  }

  #ask(command: Command): unknown {
    this.#await();
    this.#post([...(this.#collected?.splice(0) ?? []), command]);
    return this.#await();
  }

  #post(commands: readonly Command[]): void {
    if (!this.open) throw new Error('The database connection is not open');
    this.#port.postMessage(commands);
    this.#wasSent = false;
    this.#expectReply();
  }

  #expectReply(): void {
    let end = (): void => undefined;
    const ended = new Promise<void>((resolve) => (end = resolve));
    this.#running = { ended, end };
    this.#port.ref();
  }

  /** As {@link finish}, but it keeps this thread. */
  #await(): unknown {
    while (this.#running) {
      Atomics.wait(this.#replies, 0, this.#received);
      this.#takeWaiting();
    }
    return this.#outcome();
  }

  #takeWaiting(): void {
    const waiting = process.getBuiltinModule('node:worker_threads').receiveMessageOnPort(this.#port);
    if (waiting) this.#take(waiting.message as Reply);
  }

  #take(reply: Reply): void {
    this.#received++;
    this.#last = reply;
    this.inTransaction = reply.inTransaction;
    this.open = reply.open;
    this.#running?.end();
    this.#running = undefined;
    this.#port.unref();
  }

  #outcome(): unknown {
    const { value, failure } = this.#last ?? {};
    if (!failure || !this.#wasSent) this.#last = undefined;
    if (failure) throw Object.assign(new Error(), failure);
    return value;
  }
}
