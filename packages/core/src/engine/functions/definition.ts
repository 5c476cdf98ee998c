import type { GraphReader } from '../../kernel/reader.js';
import type { GraphWriter } from '../../kernel/writer.js';
import type { MaybePromise } from '../../runtime/maybe-promise.js';
import type { EdgeEnds } from '../../storage/contract.js';
import type { IntegerMode } from '../../values/from-js.js';
import type { Value, ValueType } from '../../values/value.js';
import type { WorkMeter } from '../../values/work-meter.js';

/** The types that something may have, beside null, which fits everywhere. */
export type TypeSet = 'any' | readonly ValueType[];

/** One value for each row of a batch. */
export type ValueColumn = readonly Value[];

/**
 * What the binder knows of a function. It refuses an argument that cannot have its parameter's type, and
 * the engine checks the rest as they come, so an implementation meets only the types that it has declared.
 */
export interface Signature {
  /** As the manual spells it. Queries may use any case. */
  readonly name: string;
  readonly parameters: readonly TypeSet[];
  /** How many arguments must be given. Default: all. */
  readonly required?: number;
  /** The last parameter may repeat. */
  readonly variadic?: boolean;
  readonly returns: TypeSet;
}

export interface FunctionContext {
  /** When the statement began, in milliseconds since 1970. */
  readonly startedAt: number;
  /** How the caller wants to see integers. */
  readonly integers: IntegerMode;
  /** To be called before a list or string is built that may be far larger than the arguments. It may throw. */
  allocate(bytes: number): void;
  /**
   * To be called during work that can take far longer than going through the arguments once. It may throw.
   * @internal
   */
  spend(steps: number): void;
}

export interface DeletedElements {
  readonly vertex: ReadonlySet<number>;
  readonly edge: ReadonlyMap<number, EdgeEnds>;
}

export interface GraphContext extends FunctionContext {
  /** The graph as the calling query sees it. */
  readonly reader: GraphReader;
  /** What the statement has deleted, if anything. Its rows may still refer to these. */
  readonly deleted: DeletedElements | undefined;
  /** Fires when the statement times out or is aborted. */
  readonly signal: AbortSignal;
  /** Long work awaits this often. It lets the event loop turn when that is due, and throws to stop the work. */
  pause(): MaybePromise<void>;
}

/** A function of its arguments alone. */
export interface ScalarFunction extends Signature {
  readonly kind: 'scalar';
  /** It is called with nulls. Otherwise a null argument makes the result null. */
  readonly takesNull?: boolean;
  /** Two calls in one statement with the same arguments may differ, as with `rand()`. */
  readonly volatile?: boolean;
  /**
   * It means exactly what one of the engine's own operations does, so the engine may do that in place of calling it.
   *
   * - `'elementId'`: the id of its one argument, or the digits of that id. A comparison with it becomes a look-up.
   * - `'firstNonNull'`: the first argument that is not null. Those after it are not evaluated.
   * - `'integerRange'`: the integers from its first argument to its second, both included, in steps of its third
   *   or of 1. A long one is unwound without being made.
   * - `'pathVertices'`, `'pathEdges'`: those of a path, in order. A test of them all is made at each hop.
   */
  readonly intrinsic?: 'elementId' | 'firstNonNull' | 'integerRange' | 'pathVertices' | 'pathEdges';
  /** `args` is used again for the next row, so it must not be kept. */
  apply(args: readonly Value[], context: FunctionContext): Value;
}

/** A function that may read the graph or wait, and so takes a batch at a time. It is called with nulls too. */
export interface GraphFunction extends Signature {
  readonly kind: 'graph';
  readonly volatile?: boolean;
  apply(args: readonly ValueColumn[], size: number, context: GraphContext): MaybePromise<ValueColumn>;
}

export interface AggregateFunction extends Signature {
  readonly kind: 'aggregate';
  /** It keeps every value that it is given, which then counts towards the query's memory. */
  readonly retains?: boolean;
  /** A row that comes again never changes its result, as with `min()`. The planner may then leave such rows out. */
  readonly ignoresDuplicates?: boolean;
  /**
   * It gives the number of rows, less those in which its argument, if it has one, is null. The planner may then
   * use degrees and stored counts in place of calling it.
   */
  readonly countsRows?: boolean;
  start(meter?: WorkMeter): Aggregator;
}

/** Aggregates for many groups at once. Groups are numbered from 0. */
export interface Aggregator {
  /** Adds a row to each of `groups`. It skips rows whose first argument is null; DISTINCT has been applied. */
  add(groups: readonly number[], args: readonly ValueColumn[]): void;
  /** The result for a group, which may have been given no row. */
  result(group: number): Value;
}

/** A function as the engine calls it. */
export type FunctionDefinition = ScalarFunction | GraphFunction | AggregateFunction;

export interface ProcedureField {
  readonly name: string;
  /** Where this has floats but no integers, an integer argument becomes a float. */
  readonly type: TypeSet;
  /** An input that has one may be left out. */
  readonly default?: Value;
}

/** What a procedure is given beside its arguments. */
export interface ProcedureContext extends GraphContext {
  /** There if the procedure `writes`. */
  readonly writer: GraphWriter | undefined;
  /** The graph's `Host.registry`, as a key under which a plug-in may keep things in a `WeakMap`. */
  readonly graphKey: object;
}

/** A procedure as the engine calls it. */
export interface ProcedureDefinition {
  /** Its name, which may have dots. */
  readonly name: string;
  /** Its arguments. */
  readonly inputs: readonly ProcedureField[];
  /** The columns that it yields. */
  readonly outputs: readonly ProcedureField[];
  /** Whether it changes the graph or its schema. */
  readonly writes?: boolean;
  /** Gives batches of rows, each as a column for every output. */
  run(
    args: readonly Value[],
    context: ProcedureContext,
  ): Iterable<readonly ValueColumn[]> | AsyncIterable<readonly ValueColumn[]>;
}

/** The functions and procedures that a graph's queries may call. Names of functions match in any case. */
export interface Library {
  function(name: string): FunctionDefinition | undefined;
  procedure(name: string): ProcedureDefinition | undefined;
  functionNames(): Iterable<string>;
  procedureNames(): Iterable<string>;
}
