import { QueryError } from '../../../errors/query-error.js';
import type { ElementKind } from '../../../storage/contract.js';
import { describeValue } from '../../../values/describe.js';
import type { EdgeRef, VertexRef } from '../../../values/references.js';
import { isMap, typeOf, type Value, type ValueMap } from '../../../values/value.js';
import type { Batch } from '../../execution/batch.js';
import type { Compiler } from '../../execution/compiler.js';
import type { Run } from '../../execution/run.js';
import type { ValueColumn } from '../../functions/definition.js';
import { asMaps, entityNotFound } from '../../functions/element-access.js';
import type { Update } from '../../ir/step.js';
import type { OperatorFactory } from '../operator.js';
import { independentStretches, touchedVariables } from './independence.js';

type Apply = (batch: Batch, run: Run) => Promise<void>;

/** The result is that of taking the rows one by one, and the items of each in order. */
export const update: OperatorFactory<'update'> = ({ updates }, compiler) => {
  const steps = updates.map((item) => compileUpdate(item, compiler));
  const touched = touchedVariables(updates);
  return (run, emit) => ({
    async push(batch) {
      for (const [start, end] of independentStretches(batch, touched)) {
        const rows = batch.slice(start, end);
        for (const step of steps) await step(rows, run);
      }
      return emit(batch);
    },
  });
};

function compileUpdate(item: Update, compiler: Compiler): Apply {
  const subject = compiler.expression(item.subject);
  const fail = (run: Run, message: string): QueryError =>
    run.located(new QueryError('TypeError', message), item.subject.offset);

  /** The rows that have an element of a kind, and their ids. */
  function targets(subjects: ValueColumn, kind: ElementKind, run: Run): { rows: number[]; ids: number[] } {
    const found = { rows: [] as number[], ids: [] as number[] };
    subjects.forEach((value, row) => {
      const type = typeOf(value);
      if (type !== 'null' && type !== 'vertex' && (type !== 'edge' || item.kind === 'labels')) {
        throw fail(
          run,
          `Cannot change the ${item.kind === 'labels' ? 'labels' : 'properties'} of ${describeValue(value)}`,
        );
      }
      if (type !== kind) return;
      const { id } = value as VertexRef | EdgeRef;
      if (run.deleted?.[kind].has(id)) throw entityNotFound(kind, id);
      found.rows.push(row);
      found.ids.push(id);
    });
    return found;
  }

  if (item.kind === 'labels') {
    return async (batch, run) => {
      const { ids } = targets(await subject(batch, run), 'vertex', run);
      if (ids.length > 0) await run.requireWriter().updateLabels(ids, item.labels, item.remove);
    };
  }

  const value = compiler.expression(item.value);
  const key = item.kind === 'property' ? compiler.expression(item.key) : undefined;
  async function changesOf(batch: Batch, run: Run): Promise<ValueMap[]> {
    const values = await value(batch, run);
    if (!key) {
      return (await asMaps(run, values)).map((map) => {
        if (isMap(map)) return map;
        throw fail(
          run,
          `Properties can be set from a map, a vertex or an edge, not from ${describeValue(map)}`,
        );
      });
    }
    return (await key(batch, run)).map((name, row) => {
      if (typeof name === 'string') return new Map<string, Value>().set(name, values[row]);
      throw fail(run, `The key of a property must be a string, not ${describeValue(name)}`);
    });
  }

  const replace = item.kind === 'properties' && item.replace;
  return async (batch, run) => {
    const subjects = await subject(batch, run);
    for (const kind of ['vertex', 'edge'] as const) {
      const { rows, ids } = targets(subjects, kind, run);
      if (ids.length === 0) continue;
      const changes = await changesOf(batch.keep(rows), run);
      for (const map of changes) run.willCopyAll(map.values());
      await run.requireWriter().updateProperties(kind, ids, changes, replace);
    }
  };
}
