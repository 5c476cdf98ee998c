import { sharedSymbol } from '../errors/brand.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import type { GraphStorage, GraphStorageMut } from './contract.js';

/**
 * What a commit survives once it has returned: with `'full'` a power cut, with `'normal'` a killed
 * process, and with `'off'` only an orderly close.
 */
export type Durability = 'full' | 'normal' | 'off';

/**
 * A place where one graph is, or could be, stored. Making one touches nothing.
 *
 * @example
 * ```ts
 * const db = await Graph.open(sqlite('./social.db'));
 * ```
 */
export interface Backend {
  /** The name of the kind of store, such as `'sqlite'`. */
  readonly name: string;

  /** What its stores can do. Core and the conformance suite go by this. */
  readonly capabilities: Capabilities;

  /**
   * Opens the store. If it refuses, it leaves what it found as it was.
   * @throws StorageError `GRAPH_NOT_FOUND` if there is no graph and none may be created, `INVALID_FORMAT`
   * if something else or a newer format is there, `LOCKED` if it is in use and cannot be shared.
   */
  open(options: StoreOptions): MaybePromise<Store>;

  /** Whether there is a graph, without creating one. A persistent backend needs it. */
  exists?(): MaybePromise<boolean>;

  /**
   * Deletes the graph, and nothing else. A persistent backend needs it.
   * @throws StorageError `GRAPH_NOT_FOUND` if there is none.
   */
  drop?(): MaybePromise<void>;

  /** A backend of the same kind at a path of the file system, where `db.backup(path)` then writes. */
  at?(path: string): Backend;
}

/** What a backend's stores can do. */
export interface Capabilities {
  /** The graph is still there when the backend is opened again. Core reads such a store through its cache. */
  readonly persistent: boolean;
  /**
   * Several stores, in any processes, may have the graph open at once. If not, core assumes that nobody else
   * writes, and a persistent backend must refuse a second opener with `LOCKED`.
   */
  readonly shared: boolean;
}

/** How a store is to be opened. */
export interface StoreOptions {
  /** Core will not write, and the store should not either. */
  readonly readOnly: boolean;
  /** Create the graph if it is not there. Never set together with `readOnly`. */
  readonly create: boolean;
  /** Bring an older format up to date. If not set, such a store is refused with `MIGRATION_NEEDED`. */
  readonly migrate: boolean;
  /** How many milliseconds to wait behind one writer in another process, before failing with `LOCKED`. */
  readonly lockTimeout: number;
  /** The store is a backup that is being written. On closing, leave it so that it opens from read-only media. */
  readonly archive: boolean;
  /**
   * An entry of the ordered keyspace that a graph should have from the instant in which it is created. It marks
   * a backup as unfinished. If a backend ignores it, a backup that is killed at its very start is an empty graph.
   */
  readonly firstEntry?: { readonly key: Uint8Array; readonly value: Uint8Array };
}

/** An open backend. It gives out views of the graph. */
export interface Store {
  /** A view of the latest commit. It never waits for a writer, and any number may be open. */
  read(options?: ReadOptions): MaybePromise<GraphStorage>;

  /**
   * Begins a transaction. Core has at most one open on a store; a shared store also waits here for other
   * stores' writers, without blocking the event loop.
   */
  write(options: WriteOptions): MaybePromise<GraphStorageMut>;

  /** Facts for `db.info()`. */
  info?(): MaybePromise<StoreInfo>;

  /**
   * Runs the store's own integrity check for `db.check()`, and describes each problem found.
   * @param signal - Fires when the check is to stop. It should then fail with the signal's reason.
   */
  check?(signal?: AbortSignal): MaybePromise<readonly string[]>;

  /**
   * The graph has begun to close, and is finishing the writes that it has accepted. A store on a server should
   * from now on give up if that does not answer, so that closing ends.
   */
  beginClose?(): void;

  /** Frees everything. Core calls it once, after it has closed all views. */
  close(): MaybePromise<void>;
}

/** How a view is to be opened. */
export interface ReadOptions {
  /**
   * Fires if core no longer wants the view, at any time until that is closed. A store that can be kept waiting
   * should then fail `read`, and all calls on the view, with its reason. It is made when it is first asked for.
   */
  readonly signal?: AbortSignal;
}

/** How a transaction is to be begun. */
export interface WriteOptions {
  /** What its commit must survive. */
  readonly durability: Durability;
  /** A hint that it will write tens of thousands of elements or more, so that a costly start may pay. */
  readonly large?: boolean;
  /** Fires if core no longer wants the transaction. A store that is waiting for a lock throws its reason. */
  readonly signal?: AbortSignal;
}

/** What a store tells about itself. */
export interface StoreInfo {
  /** Where the graph is, for people. It never holds a password. */
  readonly location?: string;
  /** The version of the store's layout. */
  readonly formatVersion?: number;
  /** The bytes that the data takes. */
  readonly fileSize?: number;
  /** The bytes that the write-ahead log takes. */
  readonly logSize?: number;
}

/** The key under which a graph holds its store. */
export const STORE = sharedSymbol('edgewise.store');

/** The store under a graph, for a backend that offers more than the contract, such as raw SQL. */
export function storeOf(graph: { readonly [STORE]: Store }): Store {
  return graph[STORE];
}
