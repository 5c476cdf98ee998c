import { Prepared } from '../../engine/execution/prepared.js';
import { batchesOfRows, collect, queryFailure } from '../../engine/execution/results.js';
import { Run, type RunInput } from '../../engine/execution/run.js';
import type { EngineHost, Host } from '../../engine/host.js';
import type { Limits } from '../../engine/limits.js';
import { DegreeSamples } from '../../engine/planner/degree-samples.js';
import { PluginNeeded, type Registry } from '../../engine/registry.js';
import type { Params, QueryOptions, QueryResult, Row } from '../../engine/result.js';
import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import { bindStatement } from './binder/statement.js';
import { type Span, splitScript } from './syntax/script.js';

/** A query as a program has asked for it. */
export interface Request {
  readonly text: string;
  readonly params: Params;
  readonly options: QueryOptions;
}

/** How many statements are kept, and how many characters they may have together. */
const CACHED_STATEMENTS = 512;
const CACHED_CHARACTERS = 2 ** 20;

/** Runs openCypher for one graph, and keeps the statements that it has seen last. */
export class CypherEngine {
  readonly #registry: Registry;
  readonly #limits: Limits;
  /** By text, oldest first. */
  readonly #cache = new Map<string, Prepared>();
  readonly #samples = new DegreeSamples();
  #cachedCharacters = 0;
  #registryVersion = 0;

  constructor(registry: Registry, limits: Limits) {
    this.#registry = registry;
    this.#limits = limits;
  }

  query(host: EngineHost, request: Request): Promise<QueryResult> {
    const prepared = this.#prepare(request);
    if (!(prepared instanceof Promise)) return run(host, prepared, request);
    // It may fail before the call has its turn, or the call may be refused.
    prepared.catch(() => undefined);
    return host.scope.hold(
      async (scope) => run({ ...host, scope }, await prepared, request),
      request.options,
    );
  }

  /** A statement that writes is run to its end before its first row is given. */
  async *stream(host: Host, request: Request): AsyncGenerator<Row, void> {
    const preparing = this.#prepare(request);
    const prepared = preparing instanceof Promise ? await preparing : preparing;
    if (prepared.writes) return yield* (await run(host, prepared, request)).rows;
    const input = inputOf(host, prepared, request);
    yield* host.scope.stream(
      (reader, cancellation) => batchesOfRows(prepared, new Run(input, cancellation, reader)),
      request.options,
    );
  }

  /** The timeout is for the script as a whole. */
  async execute(host: Host, request: Request): Promise<QueryResult[]> {
    const { text, options } = request;
    const started = performance.now();
    const statements: Prepared[] = [];
    for (const span of splitScript(text, this.#limits)) statements.push(await this.#check(request, span));

    const results: QueryResult[] = [];
    statements.reverse();
    // Each is let go once it has run, as a script may be long.
    for (let prepared = statements.pop(); prepared; prepared = statements.pop()) {
      const timeout =
        options.timeout && Math.max(0, Math.ceil(options.timeout - (performance.now() - started)));
      results.push(await run(host, prepared, { ...request, options: { ...options, timeout } }));
    }
    return results;
  }

  #prepare(request: Request): MaybePromise<Prepared> {
    if (request.options.without) return this.#check(request);
    if (this.#registryVersion !== this.#registry.version) {
      this.#cache.clear();
      this.#cachedCharacters = 0;
      this.#registryVersion = this.#registry.version;
    }
    return (
      this.#cache.get(request.text) ?? andThen(this.#check(request), (prepared) => this.#remember(prepared))
    );
  }

  #check(request: Request, span?: Span): MaybePromise<Prepared> {
    const { text, options } = request;
    try {
      return new Prepared(
        text,
        bindStatement(text, { library: this.#registry, limits: this.#limits }, span),
        this.#samples,
        options.without,
      );
    } catch (error) {
      if (!(error instanceof PluginNeeded)) throw queryFailure(error);
      return this.#registry.plugin(error.plugin).then(() => this.#check(request, span));
    }
  }

  #remember(prepared: Prepared): Prepared {
    const { text } = prepared;
    if (text.length > CACHED_CHARACTERS / 8 || this.#cache.has(text)) return prepared;
    this.#cache.set(text, prepared);
    this.#cachedCharacters += text.length;
    for (const oldest of this.#cache.keys()) {
      if (this.#cache.size <= CACHED_STATEMENTS && this.#cachedCharacters <= CACHED_CHARACTERS) break;
      this.#cache.delete(oldest);
      this.#cachedCharacters -= oldest.length;
    }
    return prepared;
  }
}

function run(host: Host, prepared: Prepared, request: Request): Promise<QueryResult> {
  const input = inputOf(host, prepared, request);
  if (prepared.writes) {
    return host.scope.write(
      (writer, cancellation) => collect(prepared, new Run(input, cancellation, writer, writer)),
      request.options,
    );
  }
  return host.scope.read(
    (reader, cancellation) => collect(prepared, new Run(input, cancellation, reader)),
    request.options,
  );
}

function inputOf({ settings, registry }: Host, prepared: Prepared, { params, options }: Request): RunInput {
  const integers = options.integers ?? settings.integers;
  return {
    text: prepared.text,
    params: prepared.bind(params, integers),
    integers,
    limits: settings.limits,
    graphKey: registry,
  };
}
