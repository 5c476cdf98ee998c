import type { Expression } from '../../../engine/ir/expression.js';
import type { Binding, Step } from '../../../engine/ir/step.js';
import { showName } from '../../../errors/suggest.js';
import type { ClauseOf, PathSyntax, TermOf } from '../syntax/tree.js';
import { bindExpression } from './expressions.js';
import { bindMatch } from './match.js';
import { addProject } from './projection.js';
import { bindQuery, copy, type Opening } from './queries.js';
import { VariableScope } from './scope.js';
import { BOOLEAN, INTEGER, listOf, PATH, type Typed } from './types.js';

/** Checks `CALL { … }`, and declares in `scope` what it returns. */
export function bindCallSubquery(scope: VariableScope, clause: ClauseOf<'subquery'>): Step {
  const { binder } = scope;
  const firstInnerSlot = binder.slotCount;
  const { steps, columns } = bindQuery(binder, clause.query, openingOf(scope, clause));
  const copies: Binding[] = [];
  const results = columns.map((column) => {
    const { name, variable } = column;
    // OPTIONAL CALL sets its results to null, so none may be a variable from outside.
    const result = variable.slot < firstInnerSlot ? copy(binder, column, variable.kind, copies) : variable;
    if (scope.peek(name) === variable) return result;
    scope.requireNew(column);
    return scope.bind(name, result);
  });
  addProject(copies, steps);
  return { kind: 'subquery', optional: clause.optional, steps, results: [...new Set(results)] };
}

function openingOf(scope: VariableScope, { imports }: ClauseOf<'subquery'>): Opening {
  const { binder } = scope;
  if (imports === '*') return () => scope.subquery();
  if (imports) {
    const imported = new VariableScope(binder);
    for (const name of imports) imported.bind(name.name, scope.resolve(name));
    return () => imported.subquery();
  }
  return ([first]) => new VariableScope(binder, { parent: first.kind === 'with' ? scope : undefined });
}

export function bindSubqueryExpression(scope: VariableScope, term: TermOf<'subquery'>): Typed {
  const { binder } = scope;
  const { form, offset } = term;
  binder.readOnlyDepth++;
  const { steps, columns } = bindQuery(binder, term.query, () => scope.subquery());
  binder.readOnlyDepth--;
  if (form !== 'collect') return { kind: form, steps, type: form === 'count' ? INTEGER : BOOLEAN, offset };
  if (columns.length !== 1) throw binder.error('COLLECT { … } must end with a RETURN of one column', term);
  const result = binder.read(columns[0].variable, columns[0]);
  return { kind: 'collect', steps, result, type: listOf(result.type.set), offset };
}

export function bindPatternComprehension(scope: VariableScope, term: TermOf<'patternComprehension'>): Typed {
  const inner = scope.subquery();
  const steps: Step[] = [];
  bindMatch(inner, { paths: [term.path], where: term.where }, steps);
  const result = bindExpression(inner, term.result);
  return { kind: 'collect', steps, result, type: listOf(result.type.set), offset: term.offset };
}

export function bindPatternCondition(scope: VariableScope, { path, offset }: TermOf<'pattern'>): Typed {
  refuseNewVariables(scope, path);
  const steps: Step[] = [];
  bindMatch(scope.subquery(), { paths: [path] }, steps);
  return { kind: 'exists', steps, type: BOOLEAN, offset };
}

/** `shortestPath(…)` gives a path or null, and `allShortestPaths(…)` a list. No other pattern has a value. */
export function bindPatternValue(scope: VariableScope, term: TermOf<'pattern'>): Typed {
  const { path, offset } = term;
  const steps: Step[] = [];
  const variable = path.isCall && bindMatch(scope.subquery(), { paths: [path] }, steps)[0].variable;
  if (!variable) {
    const message =
      'A pattern can stand only as a condition. Use EXISTS { … }, COUNT { … } or [pattern | value]';
    throw scope.binder.error(message, term);
  }
  for (const end of path.vertices) if (end.variable) scope.resolve(end.variable);
  const result = scope.binder.read(variable, term);
  const paths: Typed = { kind: 'collect', steps, result, type: listOf(['path']), offset };
  if (path.shortest === 'all') return paths;
  const index: Expression = { kind: 'literal', value: 0, offset };
  return { kind: 'subscript', subject: paths, index, type: PATH, offset };
}

function refuseNewVariables(scope: VariableScope, { vertices, links }: PathSyntax): void {
  for (const { variable } of [...vertices, ...links.filter((link) => link.kind === 'edge')]) {
    if (!variable || scope.find(variable)) continue;
    throw scope.binder.error(
      `The variable ${showName(variable.name)} is not defined, and a pattern as a condition cannot declare it. Use EXISTS { … }`,
      variable,
    );
  }
}
