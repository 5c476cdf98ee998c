import { StorageError } from '@edgewise/core/storage';
import type { Pool } from 'pg';
import { setTimeout as pause } from 'node:timers/promises';
import { clientFor, ignore } from './client.js';
import { Connection } from './connection.js';
import { MAX_TIMER_MS } from './deadline.js';
import { stateOf, translate } from './errors.js';
import { tablesOf } from './layout.js';
import type { PostgresClient, PostgresPool, Settings } from './options.js';

/** The wait for a connection includes making it, which a short `lockTimeout` must not cut off. */
const MIN_WAIT_MS = 5000;
const TOO_MANY_CONNECTIONS = '53300';
const RETRY_MS = 50;

/** After this long without traffic, the system begins to ask whether the server's host is still there. */
const KEEP_ALIVE_MS = 30_000;

/** While the graph closes, no answer is waited for for longer than this, whatever the `lockTimeout`. */
const MAX_PATIENCE_MS = 30_000;
/** How often it is looked for in that time. Counting looks, not time, allows for a thread that is blocked. */
const LOOKS = 10;

type Purpose = 'read' | 'write';

/** The connections of a store: from pools of its own, or from the application's. */
export class Connections {
  /** For how many milliseconds a connection is waited for, or the answer to a statement that should be quick. */
  readonly wait: number;
  #settings: Settings;
  readonly #pools: Record<Purpose, PostgresPool>;
  readonly #free: () => Promise<unknown> | void;
  /** With a promise of its being given back. */
  readonly #taken = new Map<Connection, Promise<void>>();
  /** A way to end each wait for a connection. */
  readonly #taking = new Set<() => void>();
  #watchdog: NodeJS.Timeout | undefined;
  /** Set once closing has lost patience with the server. */
  #givenUp: Error | undefined;

  static async open(settings: Settings, lockTimeout: number): Promise<Connections> {
    const { source } = settings;
    const wait = Math.min(Math.max(lockTimeout, MIN_WAIT_MS), MAX_TIMER_MS);
    if ('connect' in source) {
      return new Connections(settings, { read: source, write: source }, wait, ignoreIdleErrors(source));
    }
    const { default: pg } = await import('pg');
    const hangUps = new Set<() => void>();
    // The driver's own timers run a little longer than ours, and only tidy up.
    const dialling = source.connectTimeout ?? wait;
    const poolOf = (max: number): Pool =>
      new pg.Pool({
        connectionString: source.url,
        Client: clientFor(pg.Client, source, Math.min(dialling + 100, MAX_TIMER_MS), hangUps),
        max,
        connectionTimeoutMillis: Math.min(Math.max(wait, dialling) + 1000, MAX_TIMER_MS),
        allowExitOnIdle: true,
        keepAlive: true,
        keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
        fallback_application_name: 'edgewise',
      }).on('error', ignore);
    // The writer has a pool of its own, so that snapshots never keep it waiting.
    const pools = { read: poolOf(settings.poolSize), write: poolOf(1) };
    return new Connections(settings, pools, wait, () => {
      const ended = Promise.all([pools.read.end(), pools.write.end()]);
      for (const hangUp of hangUps) hangUp();
      return ended;
    });
  }

  private constructor(
    settings: Settings,
    pools: Record<Purpose, PostgresPool>,
    wait: number,
    free: () => Promise<unknown> | void,
  ) {
    this.#settings = settings;
    this.#pools = pools;
    this.wait = wait;
    this.#free = free;
  }

  get settings(): Settings {
    return this.#settings;
  }

  /** Has all later connections look for the graph in this schema alone. */
  useSchema(schema: string): void {
    this.#settings = { ...this.#settings, schema, tables: tablesOf(this.#settings.graph, schema) };
  }

  /** Takes a connection. It waits for a while if the pool or the server has none to spare. */
  async take(purpose: Purpose, signal?: AbortSignal): Promise<Connection> {
    const deadline = performance.now() + this.wait;
    for (;;) {
      try {
        return this.#adopt(await this.#connect(this.#pools[purpose], deadline, signal));
      } catch (thrown) {
        this.#throwIfStopped(signal);
        const error = translate(thrown, this.settings);
        if (stateOf(error) !== TOO_MANY_CONNECTIONS || performance.now() + 10 * RETRY_MS > deadline)
          throw error;
      }
      await pause(RETRY_MS);
    }
  }

  /** Runs some quick statements on a connection, and rolls back whatever they leave open. */
  async briefly<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const connection = await this.take('read');
    connection.timeLimit = this.wait;
    try {
      return await work(connection);
    } finally {
      await connection.rollBack();
    }
  }

  /** From now on, one statement or wait for a connection that takes too long ends all of them, and all later ones. */
  beginClose(): void {
    let looks = new Map<unknown, number>();
    const look = (): void => {
      const waits = [...this.#taking, ...Array.from(this.#taken.keys(), ({ busySince }) => busySince)];
      looks = new Map(
        waits.filter((wait) => wait !== undefined).map((wait) => [wait, (looks.get(wait) ?? 0) + 1]),
      );
      if (Math.max(...looks.values()) > LOOKS) this.#giveUp();
    };
    this.#watchdog ??= setInterval(look, Math.min(this.wait, MAX_PATIENCE_MS) / LOOKS).unref();
  }

  /** Waits until all connections are given back, and closes those that are ours. */
  async close(): Promise<void> {
    this.beginClose();
    await Promise.all(this.#taken.values());
    clearInterval(this.#watchdog);
    await this.#free();
  }

  #giveUp(): void {
    const message = `The graph at ${this.settings.location} was closed, and its server did not answer in time`;
    this.#givenUp ??= new StorageError('CLOSED', message);
    for (const stop of this.#taking) stop();
    for (const connection of this.#taken.keys()) connection.abort(this.#givenUp);
  }

  #throwIfStopped(signal: AbortSignal | undefined): void {
    signal?.throwIfAborted();
    if (this.#givenUp) throw this.#givenUp;
  }

  #adopt(client: PostgresClient): Connection {
    let onEnd = ignore;
    const connection = new Connection(client, this.settings, () => {
      this.#taken.delete(connection);
      onEnd();
    });
    this.#taken.set(connection, new Promise<void>((resolve) => (onEnd = resolve)));
    return connection;
  }

  async #connect(pool: PostgresPool, deadline: number, signal?: AbortSignal): Promise<PostgresClient> {
    this.#throwIfStopped(signal);
    const before = pool.totalCount;
    const connecting = pool.connect();
    const isDialling = pool.totalCount > before;
    let giveUp = ignore;
    const givenUp = new Promise<void>((resolve) => (giveUp = () => resolve()));
    const { source } = this.settings;
    const connectTimeout = isDialling && !('connect' in source) ? source.connectTimeout : undefined;
    const timer = setTimeout(giveUp, Math.min(connectTimeout ?? deadline - performance.now(), MAX_TIMER_MS));
    signal?.addEventListener('abort', giveUp);
    this.#taking.add(giveUp);
    try {
      const client = await Promise.race([connecting, givenUp]);
      if (client) return client;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', giveUp);
      this.#taking.delete(giveUp);
    }
    connecting.then((late) => late.release(), ignore);
    // Each write that is queued would otherwise wait as long again.
    if (this.#watchdog && !signal?.aborted) this.#giveUp();
    if (isDialling) throw new Error(`the server did not answer within ${connectTimeout ?? this.wait} ms`);
    throw new StorageError(
      'LOCKED',
      `No connection to ${this.settings.location} became free within ${this.wait} ms. A transaction holds ` +
        `one, and so does each open snapshot or stream of a different commit: close some, or enlarge the pool`,
    );
  }
}

const storesByPool = new WeakMap<PostgresPool, number>();

/**
 * A pool drops an idle connection that fails, and tells its listeners; with none, the process would end.
 * All stores on a pool share one listener. The result stops listening.
 */
function ignoreIdleErrors(pool: PostgresPool): () => void {
  const count = (change: number): number => {
    const stores = (storesByPool.get(pool) ?? 0) + change;
    storesByPool.set(pool, stores);
    return stores;
  };
  if (count(1) === 1) pool.on('error', ignore);
  return () => {
    if (count(-1) === 0) pool.off('error', ignore);
  };
}
