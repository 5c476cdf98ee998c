// A branch is evaluated only for the rows that reach it, so `x <> 0 AND 1 / x > 1` never divides by zero.
import type { Value } from '../../values/value.js';
import { filled, pick, sequence } from '../execution/batch.js';
import type { Compiler, Evaluator } from '../execution/compiler.js';
import type { ExpressionOf } from '../ir/expression.js';
import { notBoolean, rowsWhere, scatter, trueRows } from './columns.js';

export function compileJunction(
  { kind, operands }: ExpressionOf<'and' | 'or'>,
  compiler: Compiler,
): Evaluator {
  const deciding = kind === 'or';
  const evaluators = operands.map((operand) => compiler.expression(operand));
  return async (batch, run) => {
    const results = filled<Value>(batch.size, !deciding);
    let open = sequence(0, batch.size);
    let rest = batch;
    for (let i = 0; i < evaluators.length && open.length > 0; i++) {
      const values = await evaluators[i](rest, run);
      const stillOpen: number[] = [];
      for (let row = 0; row < values.length; row++) {
        const value = values[row];
        if (value === deciding || value === null) results[open[row]] = value;
        else if (value !== !deciding) throw run.located(notBoolean(value), operands[i].offset);
        if (value !== deciding) stillOpen.push(open[row]);
      }
      if (stillOpen.length < open.length) rest = batch.select((open = stillOpen));
      if (i % OPERANDS_BETWEEN_PAUSES === OPERANDS_BETWEEN_PAUSES - 1) await run.pause();
    }
    return results;
  };
}

const OPERANDS_BETWEEN_PAUSES = 32;

export function compileCase({ branches, otherwise }: ExpressionOf<'case'>, compiler: Compiler): Evaluator {
  const compiled = branches.map(({ when, then }) => ({
    offset: when.offset,
    condition: compiler.expression(when),
    result: compiler.expression(then),
  }));
  const fallback = compiler.expression(otherwise);
  return async (batch, run) => {
    const results = filled<Value>(batch.size, null);
    let open = sequence(0, batch.size);
    for (const { offset, condition, result } of compiled) {
      const conditions = await condition(batch.keep(open), run);
      const rows = pick(open, trueRows(conditions, run, offset));
      if (rows.length === 0) continue;
      scatter(results, rows, await result(batch.keep(rows), run));
      open = pick(
        open,
        rowsWhere(conditions, (value) => value !== true),
      );
      if (open.length === 0) return results;
    }
    return scatter(results, open, await fallback(batch.keep(open), run));
  };
}
