import type { ProcedureDefinition, TypeSet } from '../../../engine/functions/definition.js';
import type { Expression } from '../../../engine/ir/expression.js';
import type { Step } from '../../../engine/ir/step.js';
import { showName, suggest } from '../../../errors/suggest.js';
import { LOAD_CSV } from '../syntax/load-csv.js';
import type { ClauseOf, Name } from '../syntax/tree.js';
import { requireArity } from './calls.js';
import { bindCondition, bindExpression } from './expressions.js';
import type { ResultColumn } from './projection.js';
import type { VariableScope } from './scope.js';

type Call = ClauseOf<'procedure'>;

export function findProcedure({ binder }: VariableScope, name: Name): ProcedureDefinition {
  const procedure = binder.library.procedure(name.name);
  if (procedure) return procedure;
  if (name.name === LOAD_CSV) {
    const message = 'LOAD CSV needs a folder that is allowed: open the graph with ioPlugin({ importFolder })';
    throw binder.error(message, name, 'ProcedureError');
  }
  const hint = suggest(name.name, binder.library.procedureNames());
  throw binder.error(
    `There is no procedure ${showName(name.name)}${hint && `.${hint}`}`,
    name,
    'ProcedureError',
  );
}

/** Gives what the call yields. One that is a whole statement may leave out its arguments and its YIELD. */
export function bindProcedure(
  scope: VariableScope,
  call: Call,
  steps: Step[],
  standalone: boolean,
): ResultColumn[] {
  const procedure = call.definition ?? findProcedure(scope, call.procedure);
  if (procedure.writes) scope.binder.requireWritable(call);
  const args = bindProcedureArguments(scope, call, procedure, standalone);

  const outputNames = procedure.outputs.map(({ name }) => name);
  const yields = listYields(scope, call, outputNames, standalone).map(({ output, variable }) => {
    const position = outputNames.indexOf(output.name);
    if (position >= 0) {
      return {
        output: position,
        variable: scope.declare(variable, { set: procedure.outputs[position].type }),
      };
    }
    const known = outputNames.length > 0 ? `It yields ${outputNames.join(', ')}` : 'It yields nothing';
    throw scope.binder.error(`${procedure.name}() has no output ${showName(output.name)}. ${known}`, output);
  });

  const own: Step[] = [{ kind: 'procedure', procedure, args, yields, offset: call.offset }];
  if (call.where) own.push({ kind: 'filter', condition: bindCondition(scope, call.where, 'WHERE') });
  const results = yields.map(({ variable }) => variable);
  if (call.optional) steps.push({ kind: 'subquery', optional: true, steps: own, results });
  else steps.push(...own);
  return results.map((variable) => ({ name: variable.name, variable, offset: call.offset }));
}

function listYields(
  scope: VariableScope,
  { yields, offset }: Call,
  outputNames: readonly string[],
  standalone: boolean,
): readonly { output: Name; variable: Name }[] {
  if (yields && yields !== '*') return yields;
  if (standalone)
    return outputNames.map((name) => ({ output: { name, offset }, variable: { name, offset } }));
  if (!yields) return [];
  throw scope.binder.error('YIELD * needs the CALL to be the whole statement. Name the outputs', { offset });
}

function bindProcedureArguments(
  scope: VariableScope,
  call: Call,
  { name, inputs }: ProcedureDefinition,
  standalone: boolean,
): Expression[] {
  const { binder } = scope;
  const required = inputs.findLastIndex((input) => input.default === undefined) + 1;
  if (!call.args && !standalone && required > 0) {
    throw binder.error(`Inside a query, ${name}() needs its arguments in brackets`, call.procedure);
  }
  const parameters = inputs.map(({ type }) => widen(type));
  if (call.args) requireArity(binder, { name, parameters, required }, call.args.length, call.procedure);

  return inputs.map((input, i) => {
    const arg = call.args?.at(i);
    if (arg)
      return binder.require(
        bindExpression(scope, arg),
        parameters[i],
        `The input ${input.name} of ${name}()`,
      );
    if (input.default === undefined) return binder.parameter(input.name, call.procedure);
    return { kind: 'literal', value: input.default, offset: call.offset };
  });
}

function widen(type: TypeSet): TypeSet {
  return type !== 'any' && type.includes('float') && !type.includes('integer') ? [...type, 'integer'] : type;
}
