import { isIntegerNumber, type Value, type ValueList } from '../../values/value.js';
import { type Batch, BATCH_SIZE } from '../execution/batch.js';
import { eachRow } from '../execution/pipeline.js';
import { evaluateAll } from '../expressions/columns.js';
import { itemBatches } from '../expressions/iteration.js';
import { itemsOf } from '../functions/access.js';
import type { ValueColumn } from '../functions/definition.js';
import { isVolatile } from '../ir/visit.js';
import { intrinsicOf } from '../planner/expressions.js';
import type { OperatorFactory } from './operator.js';

export const unwind: OperatorFactory<'unwind'> = ({ list, variable }, compiler) => {
  const evaluate = compiler.expression(list);
  const isRange = list.kind === 'call' && intrinsicOf(list) === 'integerRange' && !isVolatile(list);
  const bounds = isRange ? list.args.map((argument) => compiler.expression(argument)) : undefined;

  return (run, emit) => {
    async function fromLists(batch: Batch): Promise<boolean> {
      const lists = (await evaluate(batch, run)).map(asList);
      for (const { items } of itemBatches(batch, lists, variable)) {
        if (!(await emit(items))) return false;
        await run.pause();
      }
      return true;
    }

    /** A long range is never made as a list. */
    async function fromRange(batch: Batch, row: number, { first, step, length }: Range): Promise<boolean> {
      for (let done = 0; done < length; done += BATCH_SIZE) {
        const items = new Array<number>(Math.min(BATCH_SIZE, length - done));
        for (let i = 0; i < items.length; i++) items[i] = first + (done + i) * step;
        if (!(await emit(batch.repeat(row, items.length).set(variable, items)))) return false;
        await run.pause();
      }
      return true;
    }

    return {
      async push(batch) {
        const ranges = bounds && rangesOf(await evaluateAll(bounds, batch, run));
        if (!ranges || ranges.reduce((sum, { length }) => sum + length, 0) < LONG_RANGE * batch.size)
          return fromLists(batch);
        return eachRow(run, batch, (row) => fromRange(batch, row, ranges[row]));
      },
    };
  };
};

const LONG_RANGE = 256;

interface Range {
  readonly first: number;
  readonly step: number;
  readonly length: number;
}

/** The range of each row, unless one has arguments that only the function itself can judge. */
function rangesOf(args: readonly ValueColumn[]): Range[] | undefined {
  const isSmall = (value: Value): boolean =>
    typeof value === 'number' && isIntegerNumber(value) && Math.abs(value) < 2 ** 52;
  if (!args.every((column) => column.every(isSmall)) || args.at(2)?.includes(0)) return undefined;
  const [firsts, lasts, steps] = args as (readonly number[] | undefined)[];
  return firsts?.map((first, row) => {
    const step = steps?.[row] ?? 1;
    return { first, step, length: Math.max(0, Math.floor(((lasts?.[row] ?? first) - first) / step) + 1) };
  });
}

function asList(value: Value): ValueList | null {
  return value === null ? null : (itemsOf(value) ?? [value]);
}
