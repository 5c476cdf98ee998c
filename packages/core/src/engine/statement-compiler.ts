import { invalidArgument } from '../errors/errors.js';
import { locate, QueryError } from '../errors/query-error.js';
import { andThen, type MaybePromise } from '../runtime/maybe-promise.js';
import { describeInput } from '../values/from-js.js';
import { UNMETERED, type WorkMeter } from '../values/work-meter.js';
import { Prepared, type PreparedSettings } from './execution/prepared.js';
import { queryFailure } from './execution/results.js';
import type { CompiledStatement, Language, LanguageContext } from './language.js';
import { checkQueryLength, type Limits } from './limits.js';
import { DegreeSamples } from './planner/degree-samples.js';
import type { Rewrite } from './planner/rewrite-names.js';
import type { Registry } from './registry.js';

/** How many statements of one language are kept, and how many characters they may have together. */
const CACHED_STATEMENTS = 512;
const CACHED_CHARACTERS = 2 ** 20;

/** The statements of one language by text, oldest first. */
class StatementCache extends Map<string, CompiledStatement> {
  #characters = 0;

  remember(text: string, statement: CompiledStatement): void {
    if (text.length > CACHED_CHARACTERS / 8 || this.has(text)) return;
    this.set(text, statement);
    this.#characters += text.length;
    for (const oldest of this.keys()) {
      if (this.size <= CACHED_STATEMENTS && this.#characters <= CACHED_CHARACTERS) break;
      this.delete(oldest);
      this.#characters -= oldest.length;
    }
  }
}

/** Has texts compiled by their languages for one graph, and keeps the latest. It waits only for code to load. */
export class StatementCompiler {
  readonly #registry: Registry;
  readonly #settings: PreparedSettings;
  /** By the name of the language. */
  readonly #caches = new Map<string, StatementCache>();
  #registryVersion = 0;

  /** @param without - Optimisations not to use. They never change an answer, which tests check by this. */
  constructor(registry: Registry, limits: Limits, without: readonly Rewrite[] = []) {
    this.#registry = registry;
    this.#settings = { limits, graphKey: registry, samples: new DegreeSamples(), without };
  }

  statement(languageName: string, text: string, meter = UNMETERED): MaybePromise<CompiledStatement> {
    if (this.#registryVersion !== this.#registry.version) {
      this.#caches.clear();
      this.#registryVersion = this.#registry.version;
    }
    return this.#caches.get(languageName)?.get(text) ?? this.#compileAndRemember(languageName, text, meter);
  }

  script(languageName: string, text: string, meter: WorkMeter): MaybePromise<readonly CompiledStatement[]> {
    return andThen(this.#registry.language(languageName), (language) => {
      if (!language.compileScript)
        return andThen(this.#compile(language, text, meter), (statement) => [statement]);
      return andThen(
        translating(() => language.compileScript?.(text, this.#contextOf(language, text, meter)) ?? []),
        (statements) => statements.map((statement) => requireCompiled(language, statement)),
      );
    });
  }

  #compileAndRemember(languageName: string, text: string, meter: WorkMeter): MaybePromise<CompiledStatement> {
    return andThen(this.#registry.language(languageName), (language) => {
      // If the registry changes while the text is compiled, this cache is dropped with what it is given here.
      const cache = this.#caches.get(languageName) ?? new StatementCache();
      this.#caches.set(languageName, cache);
      return andThen(this.#compile(language, text, meter), (statement) => {
        cache.remember(text, statement);
        return statement;
      });
    });
  }

  #compile(language: Language, text: string, meter: WorkMeter): MaybePromise<CompiledStatement> {
    checkQueryLength(text.length, this.#settings.limits);
    return andThen(
      translating(() => language.compile(text, this.#contextOf(language, text, meter))),
      (statement) => requireCompiled(language, statement),
    );
  }

  #contextOf(language: Language, text: string, meter: WorkMeter): LanguageContext {
    return {
      limits: this.#settings.limits,
      library: this.#registry.libraryOf(language),
      meter,
      loadPlugins: (callees) => this.#registry.loadPlugins(callees),
      syntaxError: (message, offset) => locate(new QueryError('SyntaxError', message), text, offset),
      prepare: (statement) => new Prepared(text, statement, this.#settings),
    };
  }
}

/** A parser that overflows the stack, for one, fails as a query does. */
function translating<T>(translate: () => MaybePromise<T>): MaybePromise<T> {
  const fail = (error: unknown): never => {
    throw queryFailure(error);
  };
  try {
    const result = translate();
    return result instanceof Promise ? result.catch(fail) : result;
  } catch (error) {
    return fail(error);
  }
}

function requireCompiled({ name }: Language, statement: CompiledStatement | undefined): CompiledStatement {
  if (typeof statement?.bind === 'function' && Array.isArray(statement.columns)) return statement;
  throw invalidArgument(
    `The language ${name} must give what QueryBuilder.build() gives, not ${describeInput(statement)}`,
  );
}
