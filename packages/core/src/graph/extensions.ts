import { conformed, type DeclaredType, parseDeclaredType } from '../engine/functions/declared-type.js';
import type {
  ValueColumn,
  GraphContext,
  GraphFunction,
  ProcedureDefinition,
} from '../engine/functions/definition.js';
import { toResults } from '../engine/functions/element-access.js';
import { EdgewiseError, invalidArgument } from '../errors/errors.js';
import { QueryError } from '../errors/query-error.js';
import { Callbacks } from '../transactions/callbacks.js';
import { SnapshotScope } from '../transactions/snapshot-scope.js';
import { describeValue } from '../values/describe.js';
import { describeInput, fromJs } from '../values/from-js.js';
import type { Value } from '../values/value.js';
import type { Context } from './context.js';
import type { ReadableGraph } from './readable-graph.js';
import { Snapshot } from './snapshot.js';

/** An input or output of a procedure or function. */
export interface Field {
  /** Its name. */
  readonly name: string;
  /** As the openCypher TCK writes types: `'INTEGER?'`, `'LIST? OF STRING?'`. Null fits every type. */
  readonly type: string;
}

/** What a procedure or function is given beside its arguments. */
export interface CallContext {
  /**
   * Reads the graph as the calling query sees it, until the call ends. Use it rather than the graph or the
   * transaction itself, whose calls may wait for that query.
   */
  readonly graph: ReadableGraph;
  /** Fires when the query is stopped. The query then no longer waits for the call. */
  readonly signal: AbortSignal;
}

/** A procedure that a program offers to its queries. */
export interface Procedure<Args extends unknown[] = unknown[]> {
  /** Its name, which may have dots. */
  readonly name: string;
  /** Its arguments. */
  readonly inputs: readonly Field[];
  /** The columns that it yields. The declared types decide whether numbers are integers or floats. */
  readonly outputs: readonly Field[];
  /** Gives the rows for one call, each an object keyed by the names of the outputs. */
  run(
    args: Args,
    context: CallContext,
  ): Iterable<object> | AsyncIterable<object> | Promise<Iterable<object> | void> | void;
}

/** A function that a program offers to its queries. It should give the same for the same arguments. */
export interface CustomFunction<Args extends unknown[] = unknown[]> {
  /** Its name, which may have dots. Queries may use any case. */
  readonly name: string;
  /** Its arguments. */
  readonly inputs: readonly Field[];
  /** The type of its result. Default: `'ANY'`. */
  readonly output?: string;
  /** Gives the result for one call, or a promise of it. */
  run(args: Args, context: CallContext): unknown;
}

interface TypedField {
  readonly name: string;
  readonly declared: DeclaredType;
}

/** A stream of rows is passed on in batches that grow to this size, so that LIMIT ends it early. */
const LARGEST_BATCH = 1024;

export function adaptProcedure(procedure: Procedure, owner: Context): ProcedureDefinition {
  const name = nameOf(procedure, 'procedure');
  const inputs = typedFields(procedure.inputs, `the inputs of ${name}`);
  const outputs = typedFields(procedure.outputs, `the outputs of ${name}`);
  const noRows = (): Value[][] => outputs.map(() => []);
  return {
    name,
    inputs: inputs.map((field) => ({ name: field.name, type: field.declared.types })),
    outputs: outputs.map((field) => ({ name: field.name, type: field.declared.types })),
    async *run(args, context): AsyncGenerator<readonly ValueColumn[]> {
      const call = new Call(name, owner, context);
      try {
        let [columns, size, limit] = [noRows(), 0, 1];
        const given = await call.arguments(inputs, args);
        const rows = (await call.step(() => procedure.run(given, call))) ?? [];
        for await (const row of isAsyncIterable(rows) ? call.inSteps(rows) : rows) {
          if (typeof row !== 'object' || row === null)
            throw new TypeError(`It gave ${describeInput(row)} as a row`);
          outputs.forEach((field, i) => columns[i].push(call.result(field, Reflect.get(row, field.name))));
          if (++size < limit) continue;
          yield columns;
          [columns, size, limit] = [noRows(), 0, Math.min(2 * limit, LARGEST_BATCH)];
        }
        if (size > 0) yield columns;
      } catch (error) {
        throw call.failure(error);
      } finally {
        await call.end();
      }
    },
  };
}

export function adaptFunction(definition: CustomFunction, owner: Context): GraphFunction {
  const name = nameOf(definition, 'function');
  const inputs = typedFields(definition.inputs, `the inputs of ${name}`);
  const output = { name: 'result', declared: parseDeclaredType(definition.output ?? 'ANY') };
  const parameters = inputs.map(({ declared: { types } }) =>
    types !== 'any' && types.includes('float') ? ([...types, 'integer'] as const) : types,
  );
  return {
    kind: 'graph',
    name,
    parameters,
    returns: output.declared.types,
    async apply(columns, size, context) {
      const call = new Call(name, owner, context);
      try {
        const results: Value[] = [];
        for (let row = 0; row < size; row++) {
          const args = await call.arguments(
            inputs,
            columns.map((column) => column[row]),
          );
          results.push(call.result(output, await call.step(() => definition.run(args, call))));
          await context.pause();
        }
        return results;
      } catch (error) {
        throw call.failure(error);
      } finally {
        await call.end();
      }
    },
  };
}

/** Carries values between a query and a program's code. */
class Call implements CallContext {
  readonly #name: string;
  readonly #owner: Context;
  readonly #context: GraphContext;
  readonly #callbacks: Callbacks;
  #graph: Snapshot | undefined;
  /** Gives up the present step. It is set once any step has had to be waited for. */
  #interrupt: ((reason: unknown) => void) | undefined;
  #hasEnded = false;

  constructor(name: string, owner: Context, context: GraphContext) {
    this.#name = name;
    this.#owner = owner;
    this.#context = context;
    this.#callbacks = Callbacks.of(context.reader);
  }

  get graph(): ReadableGraph {
    const lease = { reader: this.#context.reader, close: () => undefined };
    this.#graph ??= new Snapshot({ ...this.#owner, scope: new SnapshotScope(lease) });
    if (this.#hasEnded) void this.#graph.close();
    return this.#graph;
  }

  get signal(): AbortSignal {
    return this.#context.signal;
  }

  /** Runs the program's code, and waits for it until the query is stopped. */
  step<T>(code: () => T): T | Promise<Awaited<T>> {
    this.#callbacks.enter();
    try {
      const result = code();
      return typeof (result as PromiseLike<T> | undefined)?.then === 'function'
        ? this.#waitFor(result)
        : result;
    } finally {
      this.#callbacks.leave();
    }
  }

  inSteps<T>(rows: AsyncIterable<T>): AsyncIterable<T> {
    const iterator = rows[Symbol.asyncIterator]();
    const finish = async (): Promise<IteratorResult<T>> => {
      await this.step(() => iterator.return?.());
      return { done: true, value: undefined };
    };
    const next = async (): Promise<IteratorResult<T>> => {
      try {
        return await this.step(() => iterator.next());
      } catch (error) {
        // A generator that was given up runs its `finally` if it ever goes on.
        if (this.signal.aborted) finish().catch(() => undefined);
        throw error;
      }
    };
    return { [Symbol.asyncIterator]: () => ({ next, return: finish }) };
  }

  async arguments(inputs: readonly TypedField[], values: readonly Value[]): Promise<unknown[]> {
    const conforming = values.map((value, i) => this.#conform(inputs[i], value));
    return [...(await toResults(this.#context, conforming))];
  }

  result(field: TypedField, given: unknown): Value {
    return this.#conform(field, fromJs(given, this.#context.integers, `${field.name} of ${this.#name}`));
  }

  failure(cause: unknown): EdgewiseError {
    if (cause instanceof EdgewiseError) return cause as EdgewiseError;
    const reason = cause instanceof Error ? cause.message : String(cause);
    return new QueryError('ProcedureError', `${this.#name} failed: ${reason}`, { cause });
  }

  async end(): Promise<void> {
    this.#hasEnded = true;
    if (this.#interrupt) this.signal.removeEventListener('abort', this.#onAbort);
    await this.#graph?.close();
  }

  async #waitFor<T>(result: T): Promise<Awaited<T>> {
    const { signal } = this;
    if (!this.#interrupt) signal.addEventListener('abort', this.#onAbort);
    this.#callbacks.enter();
    try {
      return await new Promise<Awaited<T>>((resolve, reject) => {
        this.#interrupt = reject;
        Promise.resolve(result).then(resolve, reject);
        signal.throwIfAborted();
      });
    } finally {
      this.#callbacks.leave();
    }
  }

  readonly #onAbort = (): void => this.#interrupt?.(this.signal.reason);

  #conform({ name, declared }: TypedField, value: Value): Value {
    const result = conformed(value, declared);
    if (result !== undefined) return result;
    throw new QueryError(
      'TypeError',
      `${name} of ${this.#name} is ${declared.text}, and cannot be ${describeValue(value)}`,
    );
  }
}

function isAsyncIterable<T>(rows: Iterable<T> | AsyncIterable<T>): rows is AsyncIterable<T> {
  return typeof (rows as Partial<AsyncIterable<T>>)[Symbol.asyncIterator] === 'function';
}

function nameOf(definition: Procedure | CustomFunction | undefined, what: string): string {
  if (
    typeof definition?.name === 'string' &&
    definition.name !== '' &&
    typeof definition.run === 'function'
  ) {
    return definition.name;
  }
  throw invalidArgument(`A ${what} is an object with a name and a function run`);
}

function typedFields(fields: readonly Field[] = [], what: string): TypedField[] {
  if (!Array.isArray(fields) || !fields.every((field?: Field) => typeof field?.name === 'string')) {
    throw invalidArgument(`Expected an array of { name, type } as ${what}`);
  }
  return fields.map(({ name, type }: Field) => ({ name, declared: parseDeclaredType(type) }));
}
