import {
  type CypherTemplate,
  type Graph,
  type Params,
  type QueryOptions,
  type QueryResult,
  type Row,
  StorageError,
} from '@edgewise/core';
import {
  describeInput,
  type GraphSet,
  invalidArgument,
  Mutex,
  OBJECT,
  queryAcross,
} from '@edgewise/core/internal';
import type { SqlParameters, SqlValue } from '@edgewise/sqlite';
import { resolve } from 'node:path';
import { drop, open, type OpenOptions } from '../open.js';
import { backendOf, checkName, fileFor, findGraphs, type GraphFile, unusable } from './graph-files.js';
import { Handles } from './handles.js';

/** How the graphs of a directory are opened. */
export interface GraphsOptions extends Omit<OpenOptions, 'create' | 'backends'> {
  /** Where a graph that is created is stored. Those that are there keep their store. Default: `'sqlite'`. */
  readonly backend?: 'sqlite' | 'level';
}

/**
 * Gives the named graphs in a directory, which is made when the first is created.
 * @param options - They hold for each graph, unless its own say otherwise.
 *
 * @example
 * ```ts
 * await using all = graphs('./graphs');
 * const social = await all.openOrCreate('social');
 * await all.query('MATCH (n:Person) FROM social RETURN n.name, graph(n)');
 * ```
 */
export function graphs(directory: string, options: GraphsOptions = {}): Graphs {
  if (typeof directory !== 'string' || directory === '' || directory.includes('\0'))
    throw invalidArgument(`graphs takes the path of a directory, not ${describeInput(directory)}`);
  return new Graphs(resolve(directory), checked(options));
}

/** The named graphs in a directory. {@link graphs} gives one. */
export class Graphs {
  readonly #directory: string;
  readonly #options: GraphsOptions;
  readonly #handles = new Handles();
  /** Looking for a graph and then acting on it must not be split by another such call. */
  readonly #mutex = new Mutex();

  /** @hidden */
  constructor(directory: string, options: GraphsOptions) {
    this.#directory = directory;
    this.#options = options;
  }

  /** The names of the graphs, in order. */
  async list(): Promise<string[]> {
    const files = await findGraphs(this.#directory, () => true);
    return [...new Set(files.map(({ name }) => name))];
  }

  /** Whether there is a graph of this name. */
  async exists(name: string): Promise<boolean> {
    return (await this.#find(name)) !== undefined;
  }

  /**
   * Creates a graph, and opens it.
   * @throws StorageError `GRAPH_EXISTS` if there is one of this name, in any letter case.
   */
  create(name: string, options?: GraphsOptions): Promise<Graph> {
    return this.#mutex.runExclusive(() => this.#create(name, options));
  }

  /**
   * Opens a graph.
   * @throws StorageError `GRAPH_NOT_FOUND`, with the names of those that there are.
   */
  open(name: string, options?: GraphsOptions): Promise<Graph> {
    return this.#mutex.runExclusive(async () => this.#open(await this.#require(name), options, false));
  }

  /** Opens a graph, and creates it if it is not there. */
  openOrCreate(name: string, options?: GraphsOptions): Promise<Graph> {
    return this.#mutex.runExclusive(async () => {
      const file = await this.#find(name);
      return file ? this.#open(file, options, false) : this.#create(name, options);
    });
  }

  /**
   * Deletes a graph for good. If it was opened through this object, it is closed first.
   * @throws StorageError `GRAPH_NOT_FOUND`, with the names of those that there are.
   */
  drop(name: string): Promise<void> {
    return this.#mutex.runExclusive(async () => {
      const file = await this.#require(name);
      if (this.#options.readOnly) throw readOnly(name, 'dropped');
      await this.#handles.close([name]);
      await drop(await backendOf(file));
    });
  }

  /**
   * Runs an openCypher query that only reads, on one snapshot of each graph. `FROM name` after the pattern of a
   * MATCH picks its graph, and `graph(x)` gives the name of the graph of a vertex or an edge.
   *
   * @example
   * ```ts
   * await all.query(`
   *   MATCH (p:Person) FROM social
   *   MATCH (c:Customer) FROM shop WHERE c.email = p.email
   *   RETURN p.name, c.since`);
   * ```
   */
  async query<R = Row>(
    text: string | CypherTemplate,
    params?: Params,
    options?: QueryOptions,
  ): Promise<QueryResult<R>> {
    const { limits, integers } = this.#options;
    const set: GraphSet = {
      options: { limits, integers },
      list: () => this.list(),
      with: (names, work) => this.#with(names, work),
    };
    return (await queryAcross(set, text, params, options)) as QueryResult<R>;
  }

  /**
   * Runs one SQL query that only reads. Each SQLite graph is a schema of its name.
   *
   * @example
   * ```ts
   * await all.sql('SELECT count(*) AS n FROM social.edgewise_edges WHERE label = ?', ['KNOWS']);
   * ```
   */
  async sql(text: string, parameters?: SqlParameters): Promise<Record<string, SqlValue>[]> {
    const { sqlAcross } = await import('@edgewise/sqlite');
    const files = (await findGraphs(this.#directory, () => true)).filter(({ kind }) => kind === 'sqlite');
    return sqlAcross(new Map(files.map(({ name, path }) => [name, path])), text, parameters);
  }

  /** Closes the graphs that were opened through this object. More may be opened afterwards. */
  close(): Promise<void> {
    return this.#mutex.runExclusive(() => this.#handles.close());
  }

  /** Calls {@link close}. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #with<T>(
    names: readonly string[],
    work: (graphs: ReadonlyMap<string, Graph>) => Promise<T>,
  ): Promise<T> {
    const { cacheSize, lockTimeout } = this.#options;
    const openToRead = async (name: string): Promise<Graph> =>
      open(await backendOf(await this.#require(name)), { readOnly: true, cacheSize, lockTimeout });
    const borrowed = new Map<string, Graph>();
    const releases: (() => Promise<void>)[] = [];
    try {
      // All under one lock: a call that came between two of them might wait for the first to be released.
      await this.#mutex.runExclusive(async () => {
        for (const name of names) {
          const { graph, release } = await this.#handles.borrow(name, () => openToRead(name));
          borrowed.set(name, graph);
          releases.push(release);
        }
      });
      return await work(borrowed);
    } finally {
      await Promise.all(releases.map((release) => release()));
    }
  }

  async #create(name: string, options: GraphsOptions = {}): Promise<Graph> {
    checkName(name);
    // Many file systems would take the two for one.
    const folded = (text: string): string => text.normalize().toLowerCase();
    const [namesake] = await findGraphs(this.#directory, (other) => folded(other) === folded(name));
    if (namesake)
      throw new StorageError(
        'GRAPH_EXISTS',
        `There is already a graph ${namesake.name} in ${this.#directory}`,
      );
    const settings = { ...this.#options, ...checked(options) };
    if (settings.readOnly) throw readOnly(name, 'created');
    const { mkdir } = await import('node:fs/promises');
    await mkdir(this.#directory, { recursive: true }).catch((cause: unknown) => {
      throw unusable(this.#directory, cause);
    });
    return this.#open(fileFor(this.#directory, name, settings.backend ?? 'sqlite'), options, true);
  }

  async #open(file: GraphFile, options: GraphsOptions = {}, create: boolean): Promise<Graph> {
    const settings = { ...this.#options, ...checked(options), backend: undefined, create };
    if (file.kind === 'level') await this.#handles.returned(file.name);
    return this.#handles.add(file.name, await open(await backendOf(file), settings));
  }

  async #find(name: string): Promise<GraphFile | undefined> {
    checkName(name);
    const [file, second] = await findGraphs(
      this.#directory,
      (other) => other.normalize() === name.normalize(),
    );
    if (!second) return file && { ...file, name };
    throw new StorageError(
      'INVALID_FORMAT',
      `Both ${file.path} and ${second.path} hold a graph ${name}. Rename one`,
    );
  }

  async #require(name: string): Promise<GraphFile> {
    const file = await this.#find(name);
    if (file) return file;
    const names = await this.list();
    const known = names.length > 0 ? `There are: ${names.join(', ')}` : 'There are none';
    throw new StorageError('GRAPH_NOT_FOUND', `There is no graph ${name} in ${this.#directory}. ${known}`);
  }
}

/** The other options are checked by `open`. */
function checked(options: GraphsOptions): GraphsOptions {
  if (!OBJECT.test(options))
    throw invalidArgument(`The options must be an object, not ${describeInput(options)}`);
  if ([undefined, 'sqlite', 'level'].includes(options.backend)) return options;
  throw invalidArgument(
    `The option backend takes 'sqlite' or 'level', not ${describeInput(options.backend)}`,
  );
}

function readOnly(name: string, what: string): StorageError {
  return new StorageError('READ_ONLY', `The graph ${name} cannot be ${what}, as the option readOnly is set`);
}
