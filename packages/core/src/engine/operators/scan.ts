import { andThen, mapSequentially } from '../../runtime/maybe-promise.js';
import { isNumeric, toDouble } from '../../values/numbers.js';
import type { EdgeRef, VertexRef } from '../../values/references.js';
import { typeOf, type Value, type ValueList } from '../../values/value.js';
import { filled, pick } from '../execution/batch.js';
import { eachBatch, eachRow, emitInParts } from '../execution/pipeline.js';
import { rowsWhere } from '../expressions/columns.js';
import { itemsOf } from '../functions/access.js';
import { badOperands } from '../functions/failures.js';
import type { OperatorFactory } from './operator.js';

export const scan: OperatorFactory<'scan'> =
  ({ element, variable, label }) =>
  (run, emit) => ({
    push: (batch) =>
      eachRow(run, batch, (row) =>
        eachBatch(run, run.reader.scan(element, label), (ids) =>
          emit(batch.repeat(row, ids.length).set(variable, ids)),
        ),
      ),
  });

export const seekId: OperatorFactory<'seekId'> = ({ element, variable, value, anyOf }, compiler) => {
  const evaluate = compiler.expression(value);
  return (run, emit) => ({
    async push(batch) {
      const rows: number[] = [];
      const ids: number[] = [];
      (await evaluate(batch, run)).forEach((given, row) => {
        const wanted = new Set((anyOf ? choicesOf(given) : [given]).map(idIn));
        for (const id of [...wanted].sort((a, b) => a - b)) {
          if (!Number.isSafeInteger(id) || id < 0) continue;
          rows.push(row);
          ids.push(id);
        }
      });
      const found = rowsWhere(await run.reader.labels(element, ids), (labels) => labels !== undefined);
      return emitInParts(run, batch.select(pick(rows, found)).set(variable, pick(ids, found)), emit);
    },
  });
};

/** The items of what stands after IN. */
export function choicesOf(list: Value): ValueList {
  const items = list === null ? [] : itemsOf(list);
  if (!items) throw badOperands('IN', list);
  return items;
}

/** The id that a value could mean, or -1. */
function idIn(value: Value): number {
  const type = typeOf(value);
  if (type === 'vertex' || type === 'edge') return (value as VertexRef | EdgeRef).id;
  if (typeof value === 'string') return /^\d+$/.test(value) ? Number(value) : -1;
  return isNumeric(value) && !Number.isNaN(value) ? toDouble(value) + 0 : -1;
}

export const storedCount: OperatorFactory<'storedCount'> =
  ({ element, labels, variable }) =>
  (run, emit) => ({
    push(batch) {
      const { reader } = run;
      // An edge has one label, so the counts of several can be added. Vertices are never counted by several.
      const counting =
        element === 'edge' && labels
          ? mapSequentially(reader.storedEdgeLabels(labels) ?? [], (label) =>
              reader.counts.of(element, label),
            )
          : mapSequentially([labels?.[0]], (label) => reader.count(element, label));
      return andThen(counting, (counts) => {
        const total = counts.reduce((sum, count) => sum + count, 0);
        return total === 0 || emit(batch.set(variable, filled(batch.size, total)));
      });
    },
  });
