// The operators that run plans of their own, and the barrier that keeps writes apart from reads.
import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import { type Batch, type Liveness, sequence } from '../execution/batch.js';
import { correlate } from '../execution/correlate.js';
import { eachRow, emitInParts, type Push } from '../execution/pipeline.js';
import { RowBuffer } from '../execution/row-buffer.js';
import { valuesOf } from '../expressions/columns.js';
import { variablesIn } from '../ir/visit.js';
import type { OperatorFactory } from './operator.js';

export const barrier: OperatorFactory<'barrier'> = (_, __, isLive) => (run, emit) => {
  const buffer = new RowBuffer(run, isLive);
  return {
    push: (batch) => buffer.add(batch),
    end: () => andThen(emitInParts(run, buffer.all(), emit), () => buffer.release()),
  };
};

export const apply: OperatorFactory<'apply'> = ({ plan, join }, compiler, isLive) => {
  const forEach = correlate(compiler, plan, join === 'unit' ? () => false : isLive);
  return (run, emit) => {
    const inner: Push = (batch) =>
      forEach(run, batch, async (matches) => ((await emit(matches)) ? 'more' : 'stop'));
    const unit: Push = (batch) =>
      andThen(
        forEach(run, batch, () => 'more'),
        () => emit(batch),
      );

    const optional: Push = async (batch) => {
      let next = 0;
      const more = await forEach(run, batch, async (matches, rows) => {
        const output = withUnmatched(batch, next, matches, rows, isLive);
        next = rows[rows.length - 1] + 1;
        return (await emit(output)) ? 'more' : 'stop';
      });
      // What the rows of the batch lack is null.
      return more && (next === batch.size || emit(batch.select(sequence(next, batch.size))));
    };
    return { push: { inner, unit, optional }[join] };
  };
};

/** Puts the rows from `next` on that have no match in their places among the matches. */
function withUnmatched(
  batch: Batch,
  next: number,
  matches: Batch,
  rows: readonly number[],
  isLive: Liveness,
): Batch {
  const origins: number[] = [];
  const positions: number[] = [];
  rows.forEach((row, position) => {
    for (; next < row; next++) {
      origins.push(next);
      positions.push(-1);
    }
    origins.push(row);
    positions.push(position);
    next = row + 1;
  });
  if (origins.length === matches.size) return matches;

  const output = batch.select(origins);
  const outer = batch.variables();
  for (const variable of matches.variables()) {
    if (outer.has(variable) || !isLive(variable)) continue;
    const column = matches.column(variable);
    output.set(
      variable,
      positions.map((position) => (position < 0 ? null : column[position])),
    );
  }
  return output;
}

export const union: OperatorFactory<'union'> = ({ branches, variables }, compiler, isLive) => {
  const pipelines = branches.map(({ plan, results }) =>
    compiler.pipeline(plan, (variable) => results.includes(variable) || isLive(variable)),
  );
  return (run, emit) => {
    const runBranch = (i: number, argument: Batch): MaybePromise<boolean> =>
      pipelines[i].run(run, argument, (rows) => {
        const columns = branches[i].results.map((result, j) =>
          variables[j].kind === 'value' ? valuesOf(rows, result) : rows.column(result),
        );
        variables.forEach((variable, j) => rows.set(variable, columns[j]));
        return emit(rows);
      });
    return {
      push: (batch) =>
        eachRow(run, batch, async (row) => {
          for (let i = 0; i < pipelines.length; i++)
            if (!(await runBranch(i, batch.repeat(row)))) return false;
          return true;
        }),
    };
  };
};

/** Rows go one at a time, as each must find what those before it have made. */
export const merge: OperatorFactory<'merge'> = (operation, compiler, isLive) => {
  const updated = variablesIn(operation.onMatch);
  const isNeeded: Liveness = (variable) => updated.has(variable) || isLive(variable);
  const match = compiler.pipeline(operation.match, isNeeded);
  const onMatch = compiler.pipeline(operation.onMatch, isLive);
  const onMissing = compiler.pipeline(operation.onMissing, isLive);
  return (run, emit) => ({
    push: (batch) =>
      eachRow(run, batch, async (row) => {
        const found = new RowBuffer(run, isNeeded);
        await match.run(run, batch.repeat(row), (matches) => found.add(matches));
        if (found.size === 0) return onMissing.run(run, batch.repeat(row), emit);
        const more = await emitInParts(run, found.all(), (matches) => onMatch.run(run, matches, emit));
        found.release();
        return more;
      }),
  });
};
