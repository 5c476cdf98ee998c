import type { EdgeRef, VertexRef } from '../../values/references.js';
import type { Value } from '../../values/value.js';
import type { Batch } from '../execution/batch.js';
import { eachRow, emitInParts } from '../execution/pipeline.js';
import { wrongArgument } from '../expressions/calls.js';
import { evaluateAll } from '../expressions/columns.js';
import { widened } from '../functions/declared-type.js';
import type { ValueColumn, ProcedureDefinition } from '../functions/definition.js';
import type { OperatorFactory } from './operator.js';

export const procedure: OperatorFactory<'procedure'> = (
  { procedure: callee, args, yields, offset },
  compiler,
) => {
  const evaluators = args.map((argument) => compiler.expression(argument));
  return (run, emit) => {
    async function* call(
      columns: readonly ValueColumn[],
      row: number,
    ): AsyncGenerator<readonly ValueColumn[]> {
      try {
        yield* callee.run(argumentsOf(callee, columns, row), run);
      } catch (error) {
        throw run.located(error, offset);
      }
    }

    async function callFor(batch: Batch, columns: readonly ValueColumn[], row: number): Promise<boolean> {
      for await (const outputs of call(columns, row)) {
        const rows = batch.repeat(row, outputs.at(0)?.length ?? 0);
        for (const { output, variable } of yields) {
          rows.set(variable, variable.kind === 'value' ? outputs[output] : outputs[output].map(idOf));
        }
        if (!(await emitInParts(run, rows, emit))) return false;
        await run.pause();
      }
      return true;
    }

    return {
      async push(batch) {
        const columns = await evaluateAll(evaluators, batch, run);
        const more = await eachRow(run, batch, (row) => callFor(batch, columns, row));
        return callee.outputs.length === 0 ? emit(batch) : more;
      },
    };
  };
};

function idOf(element: Value): Value {
  return element && (element as VertexRef | EdgeRef).id;
}

function argumentsOf(
  { name, inputs }: ProcedureDefinition,
  columns: readonly ValueColumn[],
  row: number,
): Value[] {
  return inputs.map((input, i) => {
    const given = i < columns.length ? columns[i][row] : (input.default ?? null);
    const value = widened(given, input.type);
    if (value === undefined) throw wrongArgument(`The argument ${input.name} of ${name}`, input.type, given);
    return value;
  });
}
