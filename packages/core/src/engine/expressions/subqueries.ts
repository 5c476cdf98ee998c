import { sizeOfColumn } from '../../values/size.js';
import type { Value } from '../../values/value.js';
import { filled } from '../execution/batch.js';
import type { Compiler, Evaluator } from '../execution/compiler.js';
import { correlate } from '../execution/correlate.js';
import { MemoryReservation } from '../execution/run.js';
import { checkedInteger } from '../functions/failures.js';
import type { ExpressionOf } from '../ir/expression.js';
import { variablesIn } from '../ir/visit.js';
import { isRowwise, type Plan } from '../planner/operation.js';

/** The operations that give a bounded amount of work for each row, or little more than a vertex's edges. */
const SMALL: ReadonlySet<string> = new Set([
  'filter',
  'project',
  'differentEdges',
  'degree',
  'expandInto',
  'edgeEnds',
]);

/** Stopping at the first match needs a pass for each row. That pays only where there can be very many matches. */
function mayHaveManyMatches(plan: Plan): boolean {
  const large = plan.filter(({ kind }) => !SMALL.has(kind));
  return (
    large.length > 1 ||
    large.some(({ kind }) => kind !== 'expand' && kind !== 'intersect' && kind !== 'seekIndex')
  );
}

export function compileExists(expression: ExpressionOf<'exists'>, compiler: Compiler): Evaluator {
  const { plan } = compiler.subquery(expression);
  const together = isRowwise(plan) && !mayHaveManyMatches(plan);
  const forEach = correlate(compiler, plan, () => false, together);
  return async (batch, run) => {
    const found = filled<Value>(batch.size, false);
    await forEach(run, batch, (_, rows) => {
      for (const row of rows) found[row] = true;
      return together && rows[rows.length - 1] < batch.size - 1 ? 'more' : 'next row';
    });
    return found;
  };
}

export function compileCount(expression: ExpressionOf<'count'>, compiler: Compiler): Evaluator {
  const { plan, weight } = compiler.subquery(expression);
  const forEach = correlate(compiler, plan, (variable) => variable === weight);
  return async (batch, run) => {
    const counts = filled<number | bigint>(batch.size, 0);
    await forEach(run, batch, (matches, rows) => {
      const weights = weight && matches.ids(weight);
      for (let i = 0; i < rows.length; i++) counts[rows[i]] = plus(counts[rows[i]], weights ? weights[i] : 1);
      return 'more';
    });
    return counts;
  };
}

/** A row may stand for so many matches that a few of them pass 2^53. */
function plus(count: number | bigint, weight: number): number | bigint {
  if (typeof count === 'number' && count + weight <= Number.MAX_SAFE_INTEGER) return count + weight;
  return checkedInteger(BigInt(count) + BigInt(weight), () => 'COUNT {}');
}

export function compileCollect(expression: ExpressionOf<'collect'>, compiler: Compiler): Evaluator {
  const used = variablesIn(expression.result);
  const forEach = correlate(compiler, compiler.subquery(expression).plan, (variable) => used.has(variable));
  const result = compiler.expression(expression.result);
  return async (batch, run) => {
    const lists = Array.from({ length: batch.size }, (): Value[] => []);
    const memory = new MemoryReservation(run);
    await forEach(run, batch, async (matches, rows) => {
      const values = await result(matches, run);
      values.forEach((value, i) => lists[rows[i]].push(value));
      memory.add(sizeOfColumn(values));
      return 'more' as const;
    });
    memory.release();
    return lists;
  };
}
