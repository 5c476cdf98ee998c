import type { GraphReader } from '../../kernel/reader.js';
import type { GraphWriter } from '../../kernel/writer.js';
import type { CancellationToken, Stoppable } from '../../runtime/cancellation.js';
import type { ExecutionScope, QueryScope } from '../../transactions/scope.js';
import type { QueryResult, Row } from '../result.js';

/** A statement with the values of its parameters, which is run once: by `run`, or by `stream`. */
export interface BoundStatement<Result = QueryResult, Item = Row> {
  /** Whether it needs the write lock. */
  readonly writes: boolean;
  /** A timeout that the statement itself has set. The shorter of this and the call's holds. */
  readonly timeout?: number;
  /** Runs it to its end. */
  run(cancellation: CancellationToken, reader: GraphReader, writer?: GraphWriter): Promise<Result>;
  /** Gives its results in batches, and goes on only as they are taken. It is not used if the statement writes. */
  stream?(cancellation: CancellationToken, reader: GraphReader): AsyncIterable<readonly Item[]>;
}

export function runStatement<Result>(
  scope: Pick<ExecutionScope, 'read' | 'write'>,
  statement: BoundStatement<Result, unknown>,
  control: Stoppable | undefined,
): Promise<Result> {
  const own = controlOf(statement, control);
  return statement.writes
    ? scope.write((writer, cancellation) => statement.run(cancellation, writer, writer), own)
    : scope.read((reader, cancellation) => statement.run(cancellation, reader), own);
}

/** A statement that writes, or cannot stream, is run to its end before its first item is given. */
export async function* streamStatement<Result, Item>(
  scope: ExecutionScope,
  statement: BoundStatement<Result, Item>,
  control: Stoppable | undefined,
  itemsOf: (result: Result) => Iterable<Item>,
): AsyncGenerator<Item, void> {
  const stream = statement.writes ? undefined : statement.stream?.bind(statement);
  if (!stream) yield* itemsOf(await runStatement(scope, statement, control));
  else
    yield* scope.stream(
      (reader, cancellation) => stream(cancellation, reader),
      controlOf(statement, control),
    );
}

/** {@link QueryScope.defer} for a stream, whose call is the request for its first item. */
export async function* deferStream<T, Item>(
  scope: QueryScope,
  ready: Promise<T>,
  open: (value: T) => AsyncGenerator<Item, void>,
  signal?: AbortSignal,
): AsyncGenerator<Item, void> {
  const start = async (value: T): Promise<[AsyncGenerator<Item, void>, IteratorResult<Item, void>]> => {
    const items = open(value);
    return [items, await items.next()];
  };
  const [items, first] = await scope.defer(ready, start, signal);
  try {
    if (first.done) return;
    yield first.value;
    yield* items;
  } finally {
    await items.return();
  }
}

function controlOf({ timeout }: { timeout?: number }, control: Stoppable | undefined): Stoppable | undefined {
  if (timeout === undefined) return control;
  return { signal: control?.signal, timeout: Math.min(timeout, control?.timeout ?? Infinity) };
}
