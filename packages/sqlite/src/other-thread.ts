// The driver can neither pause a statement nor interrupt it, so one that may take seconds runs on another thread.
// That loads the same copy of SQLite, which keeps a file open as long as any of its connections has a lock on it.
import { attempt } from './attempt.js';
import type { Connection } from './connection.js';
import { driverFiles } from './driver.js';

/** The one value that a statement gives, or its failure. */
export type Answer = { readonly value: unknown } | { readonly error: unknown };

export interface Wait {
  readonly lockTimeout: number;
  /** Ends the wait. The thread ends after the statement that it is in. */
  readonly signal: AbortSignal | undefined;
}

type Message = { readonly value: unknown } | { readonly failure: { message: string; code?: string } };

/**
 * As text, it needs no file of its own in a bundle. The connection is read-only, so that closing it never
 * touches the log: it may outlast the graph, and does not notice when the process loses its locks.
 */
const PROGRAM = `
  const { parentPort, workerData } = require('node:worker_threads');
  const { files, path, image, pragmas, timeout, statements, stop } = workerData;
  const Database = require(files.main);
  const source = image ? Buffer.from(image.buffer, image.byteOffset, image.length) : path;
  let database;
  const answer = (sql) => {
    try {
      database ??= new Database(source, { readonly: true, timeout, nativeBinding: files.nativeBinding }).exec(pragmas);
      return { value: database.prepare(sql).pluck().get() };
    } catch ({ message, code }) {
      return { failure: { message, code } };
    }
  };
  const answers = statements.map((sql) => Atomics.load(stop, 0) || answer(sql));
  database?.close();
  parentPort.postMessage(answers);`;

/** The longest that the driver waits for a lock. */
const MAX_TIMEOUT = 2 ** 31 - 1;

/**
 * Runs statements that only read, on what a connection is open to. Gives nothing if no thread can be started, or can load the driver.
 */
export async function readOnOtherThread(
  { database, settings }: Connection,
  statements: readonly string[],
  { lockTimeout, signal }: Wait,
): Promise<Answer[] | undefined> {
  signal?.throwIfAborted();
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const workerData = {
    files: driverFiles(),
    path: settings.path,
    image: database.memory ? database.serialize() : undefined,
    pragmas: settings.pragmas,
    timeout: Math.min(Math.ceil(lockTimeout), MAX_TIMEOUT),
    statements,
    stop,
  };
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  // Node's permission model forbids threads unless told otherwise.
  const worker = attempt(() => new Worker(PROGRAM, { eval: true, execArgv: [], workerData }));
  if (!worker) return undefined;
  return new Promise((resolve, reject) => {
    // Terminating the thread instead can abort the process, if the driver is just then making an error.
    const abort = (): void => {
      Atomics.store(stop, 0, 1);
      reject(signal?.reason as Error);
    };
    signal?.addEventListener('abort', abort);
    worker.on('message', (messages: Message[]) => Atomics.load(stop, 0) || resolve(messages.map(answerIn)));
    worker
      .on('error', () => undefined)
      .on('exit', () => {
        signal?.removeEventListener('abort', abort);
        resolve(undefined);
      });
  });
}

function answerIn(message: Message): Answer {
  return 'value' in message ? message : { error: Object.assign(new Error(), message.failure) };
}
