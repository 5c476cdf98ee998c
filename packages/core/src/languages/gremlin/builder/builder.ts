// What stands behind the types in types/. A step only notes its call, so that building costs next to nothing.
import { deferStream, runStatement, streamStatement } from '../../../engine/execution/bound-statement.js';
import type { EngineHost } from '../../../engine/host.js';
import type { PlanNode } from '../../../engine/result.js';
import { TraversalError } from '../../../errors/errors.js';
import type { Stoppable } from '../../../runtime/cancellation.js';
import { LazyModule } from '../../../runtime/lazy-module.js';
import { ANYTHING, checkOptions } from '../../../values/options.js';
import type * as EngineModule from '../bound-traversal.js';
import type { Execution } from '../execution/terminals.js';
import type { Binding } from '../tree/convert.js';
import { BYTECODE, Bytecode, type Call } from './bytecode.js';
import { type CallName, SETTINGS, STARTS, STEP_CALLS } from './call-names.js';
import { copyCalls } from './copy-calls.js';
import { Reading } from './reading.js';
import type { TraversalTypes } from './types/shapes.js';
import type { TraversalSource, TraversalSteps } from './types/traversal.js';

type Engine = typeof EngineModule;

const RULES = { timeout: ANYTHING, signal: ANYTHING };

/** The `gremlin` package spells these with an underscore, as they are keywords of JavaScript. */
const KEYWORDS: readonly CallName[] = ['in', 'from', 'with'];

const ENGINE = new LazyModule(() => import('../bound-traversal.js'));

const NO_PARAMS = {};

function defineCalls<Target extends object>(
  target: Target,
  names: readonly CallName[],
  methodOf: (name: CallName) => unknown,
): Target {
  for (const name of names) {
    const descriptor = { value: methodOf(name), writable: true, configurable: true };
    Object.defineProperty(target, name, descriptor);
    if (KEYWORDS.includes(name)) Object.defineProperty(target, `${name}_`, descriptor);
  }
  return target;
}

function callOf(name: CallName, args: readonly unknown[], previous: Call | undefined): Call {
  return { name, args, previous, offset: undefined };
}

function bindingOf({ settings }: EngineHost): Binding {
  return { text: undefined, params: NO_PARAMS, integers: settings.integers, limits: settings.limits };
}

class GraphTraversal extends Bytecode {
  static {
    defineCalls(
      this.prototype,
      STEP_CALLS,
      (name) =>
        function (this: GraphTraversal, ...args: unknown[]) {
          return new GraphTraversal(this.#host, callOf(name, args, this[BYTECODE]));
        },
    );
  }

  readonly #host: EngineHost | undefined;
  #reading: Reading | undefined;

  constructor(host: EngineHost | undefined, last: Call) {
    super(last);
    this.#host = host;
  }

  toList(options?: Stoppable): Promise<unknown[]> {
    return this.#run(({ collect }) => collect(Infinity), options);
  }

  async toSet(options?: Stoppable): Promise<Set<unknown>> {
    return new Set(await new GraphTraversal(this.#host, callOf('dedup', [], this[BYTECODE])).toList(options));
  }

  async first(options?: Stoppable): Promise<unknown> {
    return (await this.#run(({ collect }) => collect(1), options))[0];
  }

  one(options?: Stoppable): Promise<unknown> {
    return this.#run(({ one }) => one, options);
  }

  async iterate(options?: Stoppable): Promise<void> {
    await this.#run(({ iterate }) => iterate, options);
  }

  async next(): Promise<{ value: unknown; done: boolean }> {
    return await this.#read().next(true);
  }

  async hasNext(): Promise<boolean> {
    return !(await this.#read().next(false)).done;
  }

  explain(): Promise<PlanNode> {
    return this.#run(({ explain }) => explain, undefined);
  }

  profile(options?: Stoppable): Promise<PlanNode> {
    return this.#run(({ profile }) => profile, options);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<unknown, void> {
    const host = this.#requireHost();
    const open = (
      { BoundTraversal, collect }: Engine,
      last: Call | undefined,
    ): AsyncGenerator<unknown, void> => {
      const traversal = new BoundTraversal(last, bindingOf(host), collect(Infinity));
      return streamStatement(host.scope, traversal, undefined, (results) => results);
    };
    const engine = ENGINE.load();
    if (!(engine instanceof Promise)) return yield* open(engine, this[BYTECODE]);
    const last = copyCalls(this[BYTECODE]);
    yield* deferStream(host.scope, engine, (loaded) => open(loaded, last));
  }

  #read(): Reading {
    return (this.#reading ??= new Reading(this.#requireHost().scope, this[Symbol.asyncIterator]()));
  }

  async #run<R>(choose: (engine: Engine) => Execution<R>, options: Stoppable | undefined): Promise<R> {
    const host = this.#requireHost();
    const control = options === undefined ? undefined : checkOptions(options, RULES, 'a traversal');
    const run = (loaded: Engine, last: Call | undefined): Promise<R> => {
      const execution = choose(loaded);
      const traversal = new loaded.BoundTraversal(
        last,
        bindingOf(host),
        execution,
        execution === loaded.explain,
      );
      return runStatement(host.scope, traversal, control);
    };
    const engine = ENGINE.load();
    if (!(engine instanceof Promise)) return await run(engine, this[BYTECODE]);
    const last = copyCalls(this[BYTECODE]);
    return await host.scope.defer(engine, (loaded) => run(loaded, last), control?.signal);
  }

  #requireHost(): EngineHost {
    if (this.#host) return this.#host;
    throw new TraversalError(
      'INVALID_TRAVERSAL',
      'A traversal that starts with __ is an argument of a step. To run one, start with g',
    );
  }
}

class GraphTraversalSource {
  static {
    defineCalls(
      this.prototype,
      [...SETTINGS, 'with'],
      (name) =>
        function (this: GraphTraversalSource, ...args: unknown[]) {
          return new GraphTraversalSource(this.#host, callOf(name, args, this.#last));
        },
    );
    defineCalls(
      this.prototype,
      STARTS,
      (name) =>
        function (this: GraphTraversalSource, ...args: unknown[]) {
          return new GraphTraversal(this.#host, callOf(name, args, this.#last));
        },
    );
  }

  readonly #host: EngineHost;
  readonly #last: Call | undefined;

  constructor(host: EngineHost, last: Call | undefined) {
    this.#host = host;
    this.#last = last;
  }
}

export function traversalSource(host: EngineHost): TraversalSource {
  return new GraphTraversalSource(host, undefined) as unknown as TraversalSource;
}

/**
 * Starts a traversal that is the argument of a step, and runs from where that step's traversers are.
 *
 * @example
 * ```ts
 * await db.g.V().where(__.out('KNOWS').has('name', 'Ada')).toList();
 * ```
 */
export const __ = defineCalls(
  {},
  STEP_CALLS,
  (name) =>
    (...args: unknown[]) =>
      new GraphTraversal(undefined, callOf(name, args, undefined)),
) as TraversalSteps<never, TraversalTypes>;
