import { type Arity, arityProblem } from '../../../engine/functions/arity.js';
import type { FunctionDefinition } from '../../../engine/functions/definition.js';
import { showName, suggest } from '../../../errors/suggest.js';
import type { Located, Term, TermOf } from '../syntax/tree.js';
import type { Binder } from './binder.js';
import { bindExpression } from './expressions.js';
import type { VariableScope } from './scope.js';
import type { Typed } from './types.js';

export function bindCall(scope: VariableScope, call: TermOf<'call'>): Typed {
  const { binder } = scope;
  const callee = binder.library.function(call.name);
  if (!callee) {
    const hint = suggest(call.written, binder.library.functionNames());
    throw binder.error(`There is no function ${showName(call.written)}${hint && `.${hint}`}`, call);
  }
  if (callee.kind === 'aggregate') {
    const variable = scope.grouping?.aggregate?.(call, callee);
    if (variable) return binder.read(variable, call);
    throw binder.error(
      `The aggregate ${callee.name}() cannot be used here. Compute it as an item of WITH or RETURN`,
      call,
    );
  }
  if (call.distinct) throw binder.error(`DISTINCT is for aggregates, and ${callee.name}() is none`, call);
  const args = bindArguments(scope, call, callee);
  return { kind: 'call', callee, args, type: { set: callee.returns }, offset: call.offset };
}

export function bindArguments(
  scope: VariableScope,
  call: TermOf<'call'>,
  callee: FunctionDefinition,
): Typed[] {
  if (call.star) return [];
  const { parameters, name } = callee;
  const least = callee.required ?? parameters.length;
  const arity = { ...callee, required: callee.kind === 'aggregate' ? Math.max(least, 1) : least };
  requireArity(scope.binder, arity, call.args.length, call);
  return call.args.map((arg, i) => {
    const wanted = parameters[Math.min(i, parameters.length - 1)];
    const user = parameters.length > 1 ? `Argument ${i + 1} of ${name}()` : `${name}()`;
    return scope.binder.require(bindExpression(scope, arg), wanted, user);
  });
}

export function requireArity(binder: Binder, arity: Arity, given: number, at: Located): void {
  const problem = arityProblem(arity, given);
  if (problem) throw binder.error(problem, at);
}

/** The first call of a function that passes a test. It does not look into subqueries and patterns. */
export function findCall(
  binder: Binder,
  term: Term,
  test: (callee: FunctionDefinition) => boolean,
): TermOf<'call'> | undefined {
  if (term.kind === 'call') {
    const callee = binder.library.function(term.name);
    if (callee && test(callee)) return term;
  }
  for (const operand of operandsOf(term)) {
    const found = operand && findCall(binder, operand, test);
    if (found) return found;
  }
  return undefined;
}

function operandsOf(term: Term): readonly (Term | undefined)[] {
  switch (term.kind) {
    case 'literal':
    case 'parameter':
    case 'variable':
    case 'caseSubject':
    case 'subquery':
    case 'pattern':
    case 'patternComprehension':
      return [];
    case 'list':
      return term.items;
    case 'map':
    case 'mapProjection':
      return term.entries.map((entry) => entry.value);
    case 'property':
    case 'hasLabels':
    case 'hasType':
    case 'isNormalized':
      return [term.subject];
    case 'subscript':
      return [term.subject, term.index];
    case 'slice':
      return [term.subject, term.from, term.to];
    case 'logical':
    case 'comparison':
      return term.operands;
    case 'unary':
      return [term.operand];
    case 'binary':
      return [term.left, term.right];
    case 'call':
      return term.args;
    case 'case':
      return [term.subject, ...term.branches.flatMap(({ when, then }) => [when, then]), term.otherwise];
    case 'comprehension':
      return [term.over.list, term.over.where, term.result];
    case 'quantifier':
      return [term.over.list, term.over.where];
    case 'reduce':
      return [term.initial, term.over.list, term.result];
  }
}
