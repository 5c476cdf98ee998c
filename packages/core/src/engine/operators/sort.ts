import { order } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import type { Batch } from '../execution/batch.js';
import { hiddenVariable } from '../execution/compiler.js';
import { emitInParts } from '../execution/pipeline.js';
import { RowBuffer } from '../execution/row-buffer.js';
import { TopN } from '../execution/sorting.js';
import { evaluateAll } from '../expressions/columns.js';
import type { Variable } from '../ir/expression.js';
import type { OperatorFactory } from './operator.js';
import { compileWindow } from './rows.js';

/** Sorts stably. For a top, it holds only the rows that may still be in it. */
export const sort: OperatorFactory<'sort'> = ({ keys, top }, compiler, isLive) => {
  const evaluators = keys.map(({ value }) => compiler.expression(value));
  const variables = keys.map(() => hiddenVariable('key'));
  const signs = keys.map(({ descending }) => (descending ? -1 : 1));
  const windowOf = top && compileWindow(top, compiler);
  const isKept = (variable: Variable): boolean => variables.includes(variable) || isLive(variable);

  async function bestOf(buffer: RowBuffer, topN: TopN<Value>): Promise<Batch> {
    const rows = buffer.all();
    return rows.select(await topN.best(variables.map((variable) => rows.column(variable))));
  }

  return (run, emit) => {
    let buffer = new RowBuffer(run, isKept);
    let topN: TopN<Value> | undefined;

    return {
      async push(batch) {
        if (!topN) {
          const limit = windowOf ? (await windowOf(run)).end : Infinity;
          if (limit === 0) return false;
          topN = new TopN<Value>(run, { signs, compare: (a, b) => order(a, b, run) }, limit);
        }
        const columns = await evaluateAll(evaluators, batch, run);
        variables.forEach((variable, i) => batch.set(variable, columns[i]));
        const rows = topN.admit(columns);
        if (rows.length > 0) buffer.add(batch.keep(rows));
        if (!topN.shouldTrim) return true;

        const best = await bestOf(buffer, topN);
        buffer.release();
        buffer = new RowBuffer(run, isKept);
        return buffer.add(best);
      },
      async end() {
        if (topN && buffer.size > 0) await emitInParts(run, await bestOf(buffer, topN), emit);
        buffer.release();
      },
    };
  };
};
