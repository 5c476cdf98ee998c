import { QueryError } from '../../../errors/query-error.js';
import { andThen, type MaybePromise } from '../../../runtime/maybe-promise.js';
import { describeValue, showValue } from '../../../values/describe.js';
import { NO_PROPERTIES, type PropertyRecord, recordOf } from '../../../values/property-record.js';
import { isMap } from '../../../values/value.js';
import { type Batch, filled, sequence } from '../../execution/batch.js';
import type { Compiler } from '../../execution/compiler.js';
import type { Run } from '../../execution/run.js';
import { evaluateAll } from '../../expressions/columns.js';
import { asMaps, entityNotFound } from '../../functions/element-access.js';
import type { Expression, Variable } from '../../ir/expression.js';
import type { NewElement } from '../../ir/step.js';
import type { OperatorFactory } from '../operator.js';

/** Gives the properties of each row. They may still hold nulls. */
type Properties = (batch: Batch, run: Run) => MaybePromise<readonly PropertyRecord[]>;

export const create: OperatorFactory<'create'> = ({ elements, forMerge }, compiler) => {
  const properties = elements.map((element) => compileProperties(element.properties, compiler));
  return (run, emit) => ({
    async push(batch) {
      for (let i = 0; i < elements.length; i++) {
        const given = await properties[i](batch, run);
        if (forMerge) refuseNulls(given, run, elements[i]);
        for (const { values } of given) run.willCopyAll(values);
        const records = given.map(({ keys, values }) => recordOf(keys, values));
        batch.set(elements[i].variable, await add(elements[i], records, batch, run));
      }
      return emit(batch);
    },
  });
};

function add(
  element: NewElement,
  records: PropertyRecord[],
  batch: Batch,
  run: Run,
): Promise<readonly number[]> {
  const writer = run.requireWriter();
  if (element.kind === 'vertex') return writer.addVertices(filled(batch.size, element.labels), records);
  const [sources, targets] = [element.source, element.target].map((end) => endsOf(batch, end, run));
  return writer.addEdges({ labels: filled(batch.size, element.label), sources, targets }, records);
}

function endsOf(batch: Batch, end: Variable, { deleted }: Run): readonly number[] {
  if (batch.column(end).includes(null)) {
    throw new QueryError(
      'SemanticError',
      `Cannot create an edge at ${end.name}, which is null or no longer in the graph`,
    );
  }
  const gone = deleted && batch.ids(end).find((id) => deleted.vertex.has(id));
  if (gone !== undefined) throw entityNotFound('vertex', gone);
  return batch.ids(end);
}

function compileProperties(expression: Expression | undefined, compiler: Compiler): Properties {
  if (!expression) return (batch) => filled(batch.size, NO_PROPERTIES);
  const keys = expression.kind === 'map' ? expression.entries.map(({ key }) => key) : [];
  if (expression.kind === 'map' && new Set(keys).size === keys.length) {
    const evaluators = expression.entries.map(({ value }) => compiler.expression(value));
    return (batch, run) =>
      andThen(evaluateAll(evaluators, batch, run), (columns) =>
        sequence(0, batch.size).map((row) => ({ keys, values: columns.map((column) => column[row]) })),
      );
  }
  const evaluate = compiler.expression(expression);
  return async (batch, run) =>
    (await asMaps(run, await evaluate(batch, run))).map((map) => {
      if (isMap(map)) return { keys: [...map.keys()], values: [...map.values()] };
      const error = new QueryError(
        'TypeError',
        `The properties of an element must be a map, not ${describeValue(map)}`,
      );
      throw run.located(error, expression.offset);
    });
}

/** A MERGE could never find again what it made of these. */
function refuseNulls(records: readonly PropertyRecord[], run: Run, { properties }: NewElement): void {
  for (const { keys, values } of records) {
    const position = values.findIndex((value) => value === null || Number.isNaN(value));
    if (position < 0) continue;
    const message = `Cannot MERGE on the property ${keys[position]}, because it is ${showValue(values[position])}`;
    throw run.located(new QueryError('SemanticError', message), properties?.offset ?? 0);
  }
}
