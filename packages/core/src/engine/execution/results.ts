import { EdgewiseError, LimitError } from '../../errors/errors.js';
import { QueryError } from '../../errors/query-error.js';
import { noWrites } from '../../kernel/changes.js';
import { andThen, mapSequentially, type MaybePromise } from '../../runtime/maybe-promise.js';
import { sizeOfCopies } from '../../values/size.js';
import { setOwn } from '../../values/to-js.js';
import { valuesOf } from '../expressions/columns.js';
import { toResults } from '../functions/element-access.js';
import { COMPLEX, EXPLAIN } from '../lazy-modules.js';
import type { QueryResult, Row } from '../result.js';
import { Batch } from './batch.js';
import { boundedBy } from './bounded.js';
import type { Push } from './pipeline.js';
import type { Executable, Prepared } from './prepared.js';
import { Profile } from './profile.js';
import { pulled } from './pulled.js';
import type { Run } from './run.js';

/** Roughly what a row takes beside its values, and what a vertex or an edge takes beside its properties. */
const BYTES_PER_ROW = 48;
const BYTES_PER_ELEMENT = 300;

/** Runs a statement to its end, and gathers its rows. */
export async function collect(prepared: Prepared, run: Run): Promise<QueryResult> {
  const { mode } = prepared.statement;
  const rows: Row[] = [];
  try {
    const planning = prepared.executable(run);
    const executable = planning instanceof Promise ? await planning : planning;
    if (mode === 'profile') run.profile = new Profile();
    if (mode !== 'explain') {
      await produce(prepared, executable, run, (part, bytes) => {
        run.reserve(bytes);
        for (const row of part) rows.push(row);
        return true;
      });
    }
    if (run.undetached) await COMPLEX.loaded.deleteUndetached(run);
    const pause = run.pause();
    if (pause) await pause;

    const result: QueryResult = {
      columns: prepared.columns.slice(),
      rows,
      stats: run.writer?.stats ?? noWrites(),
      // The writer adds to this very list as the statement ends.
      warnings: run.writer?.warnings ?? [],
    };
    if (mode !== 'run') {
      const { PlanTree } = await EXPLAIN.load();
      const tree = new PlanTree((subquery) => executable.planner.subquery(subquery).plan, run.profile);
      result.plan = tree.root(executable.plan, prepared.columns, rows.length);
    }
    return result;
  } catch (error) {
    throw queryFailure(error);
  }
}

/** Runs a statement that only reads, and gives its rows in batches. It goes on only as they are taken. */
export async function* batchesOfRows(prepared: Prepared, run: Run): AsyncGenerator<readonly Row[], void> {
  if (prepared.statement.mode === 'explain') return;
  try {
    yield* pulled<readonly Row[]>(async (handOver) =>
      produce(prepared, await prepared.executable(run), run, handOver),
    );
  } catch (error) {
    throw queryFailure(error);
  }
}

function produce(
  { statement, columns: names }: Prepared,
  { pipeline }: Executable,
  run: Run,
  take: (rows: readonly Row[], bytes: number) => MaybePromise<boolean>,
): MaybePromise<boolean> {
  if (names.length === 0) return pipeline.run(run, new Batch(1), () => true);
  const convert: Push = (batch) => {
    let bytes = BYTES_PER_ROW * batch.size;
    const account = (size: number): void => {
      bytes += size;
      run.allocate(size);
    };
    const converting = mapSequentially(statement.columns, ({ variable }) => {
      const values = valuesOf(batch, variable);
      account(variable.kind === 'value' ? sizeOfCopies(values) : BYTES_PER_ELEMENT * values.length);
      return toResults(run, values, account);
    });
    return andThen(converting, (columns) => take(rowsOf(names, columns, batch.size), bytes));
  };
  const variables = statement.columns.map(({ variable }) => variable);
  return pipeline.run(run, new Batch(1), boundedBy(run, variables, convert));
}

function rowsOf(names: readonly string[], columns: readonly (readonly unknown[])[], size: number): Row[] {
  const rows = new Array<Row>(size);
  for (let i = 0; i < size; i++) {
    const row: Row = {};
    for (let column = 0; column < names.length; column++) setOwn(row, names[column], columns[column][i]);
    rows[i] = row;
  }
  return rows;
}

/** Gives what the writer and the JavaScript engine throw the form that a query's errors have. */
export function queryFailure(cause: unknown): unknown {
  if (cause instanceof RangeError) {
    if (/call stack/i.test(cause.message))
      return new LimitError('TOO_DEEP', 'A value or the query is nested too deeply', { cause });
    return new LimitError('TOO_LARGE', `A value is too large: ${cause.message}`, { cause });
  }
  if (!(cause instanceof EdgewiseError)) return cause;
  if (cause.code === 'INVALID_PROPERTY') return new QueryError('TypeError', cause.message, { cause });
  const isMissing = cause.code === 'VERTEX_NOT_FOUND' || cause.code === 'EDGE_NOT_FOUND';
  return isMissing ? new QueryError('EntityNotFound', cause.message, { cause }) : cause;
}
