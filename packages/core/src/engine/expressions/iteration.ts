// Expressions that go through a list. The items of all rows are laid side by side and evaluated as rows
// themselves, so that what they read from the graph is read in batches too.
import { QueryError } from '../../errors/query-error.js';
import { describeValue } from '../../values/describe.js';
import { sizeOfColumn } from '../../values/size.js';
import type { Value, ValueList } from '../../values/value.js';
import { type Batch, BATCH_SIZE, filled, pick } from '../execution/batch.js';
import type { Compiler, Evaluator } from '../execution/compiler.js';
import { MemoryReservation } from '../execution/run.js';
import { itemsOf } from '../functions/access.js';
import type { ValueColumn } from '../functions/definition.js';
import type { ExpressionOf, Variable } from '../ir/expression.js';
import { notBoolean, rowsWhere, scatter, trueRows } from './columns.js';

/** A list's first items go in a small batch, as what is made of each may be large. */
const FIRST_PART = 256;

const STEPS_BETWEEN_CHECKS = 64;

function listsOf(column: ValueColumn): (ValueList | null)[] {
  return column.map((value) => {
    const items = value === null ? null : itemsOf(value);
    if (items === undefined)
      throw new QueryError('TypeError', `Expected a list, not ${describeValue(value)}`);
    return items;
  });
}

/** Gives batches with a row for each item, and for each of those the row that it comes from. */
export function* itemBatches(
  batch: Batch,
  lists: readonly (ValueList | null)[],
  variable: Variable,
): Generator<{ items: Batch; rows: readonly number[] }, void> {
  let rows: number[] = [];
  let values: Value[] = [];
  let size = FIRST_PART;
  for (let row = 0; row < lists.length; row++) {
    for (const item of lists[row] ?? []) {
      rows.push(row);
      if (values.push(item) < size) continue;
      yield { items: batch.select(rows).set(variable, values), rows };
      [rows, values, size] = [[], [], BATCH_SIZE];
    }
  }
  if (rows.length > 0) yield { items: batch.select(rows).set(variable, values), rows };
}

export function compileComprehension(
  expression: ExpressionOf<'comprehension'>,
  compiler: Compiler,
): Evaluator {
  const list = compiler.expression(expression.list);
  const where = expression.where && compiler.expression(expression.where);
  const result = compiler.expression(expression.result);
  return async (batch, run) => {
    const lists = listsOf(await list(batch, run));
    const results = lists.map((items): Value[] | null => items && []);
    const memory = new MemoryReservation(run);
    for (let { items, rows } of itemBatches(batch, lists, expression.variable)) {
      if (where) {
        const kept = trueRows(await where(items, run), run, expression.offset);
        [items, rows] = [items.keep(kept), pick(rows, kept)];
      }
      const values = rows.length > 0 ? await result(items, run) : [];
      values.forEach((value, i) => results[rows[i]]?.push(value));
      memory.add(sizeOfColumn(values));
      await run.pause();
    }
    memory.release();
    return results;
  };
}

interface Tally {
  true: number;
  false: number;
  null: number;
}

const QUANTIFIERS: Record<ExpressionOf<'quantifier'>['quantifier'], (tally: Tally) => boolean | null> = {
  all: (tally) => (tally.false > 0 ? false : unlessUnknown(tally, true)),
  any: (tally) => (tally.true > 0 ? true : unlessUnknown(tally, false)),
  none: (tally) => (tally.true > 0 ? false : unlessUnknown(tally, true)),
  single: (tally) => (tally.true > 1 ? false : unlessUnknown(tally, tally.true === 1)),
};

function addTo(tally: Tally, value: Value): void {
  if (value === true) tally.true++;
  else if (value === false) tally.false++;
  else if (value === null) tally.null++;
  else throw notBoolean(value);
}

function unlessUnknown(tally: Tally, result: boolean): boolean | null {
  return tally.null > 0 ? null : result;
}

export function compileQuantifier(expression: ExpressionOf<'quantifier'>, compiler: Compiler): Evaluator {
  const list = compiler.expression(expression.list);
  const where = compiler.expression(expression.where);
  const decide = QUANTIFIERS[expression.quantifier];
  const isSettled = (tally: Tally): boolean => decide({ ...tally, null: 1 }) !== null;
  return async (batch, run) => {
    const lists = listsOf(await list(batch, run));
    const tallies = lists.map((): Tally => ({ true: 0, false: 0, null: 0 }));
    for (const { items, rows } of itemBatches(batch, lists, expression.variable)) {
      let values: ValueColumn | undefined;
      try {
        values = await where(items, run);
      } catch (error) {
        // An item that comes after the answer is known must not fail the query, so they are tried one by one.
        if (!(error instanceof QueryError)) throw error;
      }
      for (let i = 0; i < rows.length; i++) {
        const tally = tallies[rows[i]];
        if (values) addTo(tally, values[i]);
        else if (!isSettled(tally)) addTo(tally, (await where(items.repeat(i), run))[0]);
      }
      await run.pause();
    }
    return lists.map((items, row) => items && decide(tallies[row]));
  };
}

export function compileReduce(expression: ExpressionOf<'reduce'>, compiler: Compiler): Evaluator {
  const initial = compiler.expression(expression.initial);
  const list = compiler.expression(expression.list);
  const result = compiler.expression(expression.result);
  return async (batch, run) => {
    const lists = listsOf(await list(batch, run));
    let rows = rowsWhere(lists, (items) => items !== null);
    const totals = filled<Value>(batch.size, null);
    if (rows.length > 0) scatter(totals, rows, await initial(batch.keep(rows), run));

    for (let position = 0; ; position++) {
      rows = rows.filter((row) => position < (lists[row]?.length ?? 0));
      if (rows.length === 0) return totals;
      const items = rows.map((row) => lists[row]?.[position] ?? null);
      const step = batch
        .select(rows)
        .set(expression.accumulator, pick(totals, rows))
        .set(expression.variable, items);
      scatter(totals, rows, await result(step, run));
      await run.pause();
      if (position % STEPS_BETWEEN_CHECKS === 0) run.allocate(sizeOfColumn(totals));
    }
  };
}
