import { LimitError } from '../../errors/errors.js';
import { locate, QueryError } from '../../errors/query-error.js';
import type { GraphReader } from '../../kernel/reader.js';
import type { GraphWriter } from '../../kernel/writer.js';
import type { CancellationToken } from '../../runtime/cancellation.js';
import type { MaybePromise } from '../../runtime/maybe-promise.js';
import type { EdgeEnds } from '../../storage/contract.js';
import type { IntegerMode } from '../../values/from-js.js';
import { isContainer, sizeOf } from '../../values/size.js';
import type { Value, ValueMap } from '../../values/value.js';
import type { ProcedureContext } from '../functions/definition.js';
import type { Limits } from '../limits.js';
import type { Profile } from './profile.js';

/** What one run of a statement is given. */
export interface RunInput {
  readonly text: string;
  readonly params: ValueMap;
  readonly integers: IntegerMode;
  readonly limits: Limits;
  /** Without it, what a procedure keeps is for this run alone. */
  readonly graphKey?: object;
}

/** After this many bytes have been built without a pause, the deadline is looked at. */
const BYTES_BETWEEN_CHECKS = 2 ** 20;

/** Likewise after this many characters and items have been gone through. */
const ITEMS_BETWEEN_CHECKS = 2 ** 17;

/** One value may always be this large, as it may be a parameter, which a limit on memory does not count. */
const FREE_COPY_BYTES = 2 ** 28;

/** The state of one run of a statement. */
export class Run implements ProcedureContext {
  readonly reader: GraphReader;
  readonly writer: GraphWriter | undefined;
  readonly params: ValueMap;
  readonly integers: IntegerMode;
  readonly limits: Limits;
  readonly graphKey: object;
  deleted: { readonly vertex: Set<number>; readonly edge: Map<number, EdgeEnds> } | undefined;
  /** Vertices that were deleted while they had edges. They go at the end, if their edges have gone by then. */
  undetached: number[] | undefined;
  profile: Profile | undefined;
  /** Whether much has been done since the event loop could last turn, which a signal needs in order to fire. */
  shouldYield = false;
  readonly #text: string;
  readonly #cancellation: CancellationToken;
  #startedAt: number | undefined;
  #notes: WeakMap<object, unknown> | undefined;
  #reserved = 0;
  /** What has been built since the last pause. It is taken to be garbage after that, unless it is held. */
  #transient = 0;
  #checkedAt = 0;
  #examined = 0;

  constructor(input: RunInput, cancellation: CancellationToken, reader: GraphReader, writer?: GraphWriter) {
    this.reader = reader;
    this.writer = writer;
    this.params = input.params;
    this.integers = input.integers;
    this.limits = input.limits;
    this.graphKey = input.graphKey ?? this;
    this.#text = input.text;
    this.#cancellation = cancellation;
  }

  get startedAt(): number {
    return (this.#startedAt ??= Date.now());
  }

  get signal(): AbortSignal {
    return this.#cancellation.signal;
  }

  /** Throws if the work is to stop. */
  check(): void {
    this.#cancellation.check();
  }

  pause(): MaybePromise<void> {
    this.#transient = this.#checkedAt = 0;
    return this.#cancellation.pause();
  }

  /** A pause in the middle of a batch, where what has been built is still in use. */
  yield(): MaybePromise<void> {
    this.shouldYield = false;
    return this.#cancellation.pause();
  }

  allocate(bytes: number): void {
    this.#transient += bytes;
    this.#checkMemory(this.#reserved + this.#transient);
    if (this.#transient - this.#checkedAt < BYTES_BETWEEN_CHECKS) return;
    this.#checkedAt = this.#transient;
    this.shouldYield = true;
    this.#cancellation.check();
  }

  /** To be called before work that may take as long as a value is, since a batch of such work has no pause. */
  examine(value: Value): void {
    if (typeof value === 'string' || Array.isArray(value)) this.spend(value.length);
  }

  /** Counts work that has no pause, in characters or items. Now and then it throws if the work is to stop. */
  spend(steps: number): void {
    this.#examined += steps;
    if (this.#examined < ITEMS_BETWEEN_CHECKS) return;
    this.#examined = 0;
    this.shouldYield = true;
    this.#cancellation.check();
  }

  /**
   * To be called before a value is written out whole, as its key or its stored form. Values can share their parts,
   * so one that takes no room may be too large for that.
   */
  willCopy(bytes: number): void {
    if (bytes > FREE_COPY_BYTES) this.#checkMemory(bytes);
    this.spend(bytes);
  }

  /** {@link willCopy} for those of some values that have parts. */
  willCopyAll(values: Iterable<Value>): void {
    for (const value of values) if (isContainer(value)) this.willCopy(sizeOf(value));
  }

  /** Counts memory that stays in use. A negative amount gives it back. */
  reserve(bytes: number): void {
    this.#reserved += bytes;
    if (bytes > 0) this.#checkMemory(this.#reserved);
  }

  /** What this run has noted for an object, made now if there is nothing. Each key must keep to one type. */
  note<T>(key: object, make: () => T): T {
    this.#notes ??= new WeakMap();
    if (!this.#notes.has(key)) this.#notes.set(key, make());
    return this.#notes.get(key) as T;
  }

  /** Like {@link note}, for what is learnt of the graph, and so holds only until the next write. */
  noteUntilWrite<T>(key: object, make: () => T): T {
    // A vertex counts as deleted before that is written.
    if (this.deleted) return make();
    const writes = this.writer?.writeCount ?? 0;
    const noted = this.note(key, () => ({ writes, value: make() }));
    if (noted.writes !== writes) Object.assign(noted, { writes, value: make() });
    return noted.value;
  }

  /** The writer, for an operator that only a writing statement has. */
  requireWriter(): GraphWriter {
    if (!this.writer) throw new QueryError('SemanticError', 'This part of a query cannot write');
    return this.writer;
  }

  /** Points an error at a place in the query, if it is a query's error that points nowhere yet. */
  located<E>(error: E, offset: number): E {
    if (error instanceof QueryError) locate(error, this.#text, offset);
    return error;
  }

  #checkMemory(bytes: number): void {
    if (bytes <= this.limits.queryMemory) return;
    throw new LimitError(
      'TOO_LARGE',
      `The query needs more than the ${this.limits.queryMemory} bytes of memory that limits.queryMemory allows. ` +
        'Raise that, ask for less, or take the rows from stream()',
    );
  }
}

/** The memory that one operator holds, so that it can give all of it back. */
export class MemoryReservation {
  readonly #run: Run;
  #bytes = 0;

  constructor(run: Run) {
    this.#run = run;
  }

  add(bytes: number): void {
    this.#bytes += bytes;
    this.#run.reserve(bytes);
  }

  release(): void {
    this.add(-this.#bytes);
  }
}
