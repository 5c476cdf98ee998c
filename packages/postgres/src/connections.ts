import { StorageError } from '@edgewise/core/storage';
import type { Pool } from 'pg';
import { setTimeout as pause } from 'node:timers/promises';
import { clientFor, ignore } from './client.js';
import { stateOf, translate } from './errors.js';
import { tablesOf } from './layout.js';
import type { PostgresClient, PostgresPool, Settings } from './options.js';
import { Session } from './session.js';

/** The wait for a connection includes making it, which a short `lockTimeout` must not cut off. */
const MIN_WAIT_MS = 5000;
const MAX_TIMER_MS = 2 ** 31 - 1;
const TOO_MANY_CONNECTIONS = '53300';
const RETRY_MS = 50;

type Purpose = 'read' | 'write';

/** The connections of a store: from pools of its own, or from the application's. */
export class Connections {
  #settings: Settings;
  readonly #pools: Record<Purpose, PostgresPool>;
  readonly #wait: number;
  readonly #free: () => Promise<unknown> | void;
  readonly #taken = new Set<Promise<void>>();

  static async open(settings: Settings, lockTimeout: number): Promise<Connections> {
    const { source } = settings;
    const wait = Math.min(Math.max(lockTimeout, MIN_WAIT_MS), MAX_TIMER_MS);
    if ('connect' in source) {
      return new Connections(settings, { read: source, write: source }, wait, ignoreIdleErrors(source));
    }
    const { default: pg } = await import('pg');
    // The driver's own timers run a little longer than ours, and only tidy up.
    const dialling = source.connectTimeout ?? wait;
    const poolOf = (max: number): Pool =>
      new pg.Pool({
        connectionString: source.url,
        Client: clientFor(pg.Client, source, Math.min(dialling + 100, MAX_TIMER_MS)),
        max,
        connectionTimeoutMillis: Math.min(Math.max(wait, dialling) + 1000, MAX_TIMER_MS),
        allowExitOnIdle: true,
        keepAlive: true,
        fallback_application_name: 'edgewise',
      }).on('error', ignore);
    // The writer has a pool of its own, so that snapshots never keep it waiting.
    const pools = { read: poolOf(settings.poolSize), write: poolOf(1) };
    return new Connections(settings, pools, wait, () => Promise.all([pools.read.end(), pools.write.end()]));
  }

  private constructor(
    settings: Settings,
    pools: Record<Purpose, PostgresPool>,
    wait: number,
    free: () => Promise<unknown> | void,
  ) {
    this.#settings = settings;
    this.#pools = pools;
    this.#wait = wait;
    this.#free = free;
  }

  get settings(): Settings {
    return this.#settings;
  }

  /** Has all later sessions look for the graph in this schema alone. */
  useSchema(schema: string): void {
    this.#settings = { ...this.#settings, schema, tables: tablesOf(this.#settings.graph, schema) };
  }

  /** Takes a connection. It waits for a while if the pool or the server has none to spare. */
  async take(purpose: Purpose, signal?: AbortSignal): Promise<Session> {
    const deadline = performance.now() + this.#wait;
    for (;;) {
      try {
        return this.#sessionOf(await this.#connect(this.#pools[purpose], deadline, signal));
      } catch (thrown) {
        signal?.throwIfAborted();
        const error = translate(thrown, this.settings);
        if (stateOf(error) !== TOO_MANY_CONNECTIONS || performance.now() + 10 * RETRY_MS > deadline)
          throw error;
      }
      await pause(RETRY_MS);
    }
  }

  /** Runs some work on a connection, and rolls back whatever it leaves open. */
  async briefly<T>(work: (session: Session) => Promise<T>): Promise<T> {
    const session = await this.take('read');
    try {
      return await work(session);
    } finally {
      await session.rollBack();
    }
  }

  /** Waits until all connections are given back, and closes those that are ours. */
  async close(): Promise<void> {
    await Promise.all(this.#taken);
    await this.#free();
  }

  #sessionOf(client: PostgresClient): Session {
    let onEnd = ignore;
    const ended = new Promise<void>((resolve) => (onEnd = resolve));
    this.#taken.add(ended);
    return new Session(client, this.settings, () => {
      this.#taken.delete(ended);
      onEnd();
    });
  }

  async #connect(pool: PostgresPool, deadline: number, signal?: AbortSignal): Promise<PostgresClient> {
    signal?.throwIfAborted();
    const before = pool.totalCount;
    const connecting = pool.connect();
    const isDialling = pool.totalCount > before;
    let giveUp = ignore;
    const givenUp = new Promise<void>((resolve) => (giveUp = resolve));
    const { source } = this.settings;
    const connectTimeout = isDialling && !('connect' in source) ? source.connectTimeout : undefined;
    const timer = setTimeout(giveUp, Math.min(connectTimeout ?? deadline - performance.now(), MAX_TIMER_MS));
    signal?.addEventListener('abort', giveUp);
    try {
      const client = await Promise.race([connecting, givenUp]);
      if (client) return client;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', giveUp);
    }
    connecting.then((late) => late.release(), ignore);
    if (isDialling) throw new Error(`the server did not answer within ${connectTimeout ?? this.#wait} ms`);
    throw new StorageError(
      'LOCKED',
      `No connection to ${this.settings.location} became free within ${this.#wait} ms. A transaction holds ` +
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
