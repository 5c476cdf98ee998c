import { invalidArgument } from '../../../errors/errors.js';
import type { SchemaCommand } from '../../../kernel/catalog/schema-command.js';
import type { IndexOptions, PropertyData } from '../../../kernel/catalog/schema-data.js';
import { propertyData } from '../../../kernel/catalog/types.js';
import { WRITING } from '../../../transactions/commit-pipeline.js';
import { describeValue } from '../../../values/describe.js';
import { toJs } from '../../../values/to-js.js';
import { isMap, type Value } from '../../../values/value.js';
import { eachRow } from '../../execution/pipeline.js';
import { evaluateAll } from '../../expressions/columns.js';
import type { SchemaField } from '../../ir/step.js';
import type { OperatorFactory } from '../operator.js';

export const schema: OperatorFactory<'schema'> = ({ command, operands, offset }, compiler) => {
  const evaluators = operands.map(({ value }) => compiler.expression(value));
  return (run, emit) => ({
    async push(batch) {
      const columns = await evaluateAll(evaluators, batch, run);
      const { runSchemaCommand } = await WRITING.load();
      await eachRow(run, batch, async (row) => {
        try {
          const whole = operands.reduce(
            (part, { field }, i) => withField(part, field, columns[i][row]),
            command,
          );
          await runSchemaCommand(run.requireWriter(), whole);
          return true;
        } catch (error) {
          throw run.located(error, offset);
        }
      });
      return emit(batch);
    },
  });
};

function withField(command: SchemaCommand, field: SchemaField, value: Value): SchemaCommand {
  if (field === 'name') {
    if (typeof value === 'string' && value.isWellFormed())
      return { ...command, name: value } as SchemaCommand;
    throw invalidArgument(`The name of an index or a constraint is text, not ${describeValue(value)}`);
  }
  if (field === 'options' && 'index' in command) {
    if (!isMap(value)) throw invalidArgument(`OPTIONS takes a map, not ${describeValue(value)}`);
    return { ...command, index: { ...command.index, options: toJs(value, 'number') as IndexOptions } };
  }
  if (typeof field === 'object' && 'request' in command) {
    const { edit, extras } = command.request;
    const complete = (property: PropertyData): PropertyData =>
      property === field.defaultOf
        ? propertyData(property.key, property.type, property.required, value)
        : property;
    const whole = { ...edit, add: edit.add?.map(complete), set: edit.set?.map(complete) };
    return { ...command, request: { edit: whole, extras } };
  }
  throw new TypeError(`An operand fits no field of ${command.action}`);
}
