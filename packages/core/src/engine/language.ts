import type { QueryError } from '../errors/query-error.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import type { IntegerMode } from '../values/from-js.js';
import type { WorkMeter } from '../values/work-meter.js';
import type { BoundStatement } from './execution/bound-statement.js';
import type { FunctionDefinition, Library } from './functions/definition.js';
import type { Statement } from './ir/step.js';
import type { Limits } from './limits.js';
import type { Params } from './result.js';

/**
 * A query language, which a plug-in brings. It translates text with a {@link QueryBuilder}, and the engine
 * plans and runs the result.
 */
export interface Language {
  /** What the option `language` of a query calls it. */
  readonly name: string;
  /** Other names for it. */
  readonly aliases?: readonly string[];
  /** Functions that only its own statements can call. They hide the graph's functions of the same names. */
  readonly functions?: readonly FunctionDefinition[];
  /** Translates one statement. The result is cached by its text, so it must depend on nothing else. */
  compile(text: string, context: LanguageContext): MaybePromise<CompiledStatement>;
  /** Translates all statements of a script, for `execute`. Without it, a script is one statement. */
  compileScript?(text: string, context: LanguageContext): MaybePromise<readonly CompiledStatement[]>;
}

/** The names of the functions and procedures that a text calls. */
export interface Callees {
  /** The functions, in any case. */
  readonly functions?: Iterable<string>;
  /** The procedures. */
  readonly procedures?: Iterable<string>;
}

/** What a language is given beside a text. */
export interface LanguageContext {
  /** The graph's limits. A parser keeps to `nestingDepth`, and the engine to the others. */
  readonly limits: Limits;
  /** Loads the lazy plug-ins that some names belong to, so that a statement can call them. */
  loadPlugins(callees: Callees): MaybePromise<void>;
  /** Makes a syntax error that points at an offset of the text. */
  syntaxError(message: string, offset: number): QueryError;
  /**
   * The language's functions, and the graph's functions and procedures.
   * @internal
   */
  readonly library: Library;
  /**
   * To be told of each token or name that is worked on, so that a timeout can stop that.
   * @internal
   */
  readonly meter: WorkMeter;
  /**
   * Hands a statement in the IR to the engine.
   * @internal
   */
  prepare(statement: Statement): CompiledStatement;
}

/** A statement that can be run any number of times. {@link QueryBuilder.build} makes one. */
export interface CompiledStatement {
  /** The names of its columns. */
  readonly columns: readonly string[];
  /**
   * Reads the parameters that it uses, and keeps nothing of them that a program could change.
   * @internal
   */
  bind(params: Params, integers: IntegerMode, meter?: WorkMeter): BoundStatement;
}
