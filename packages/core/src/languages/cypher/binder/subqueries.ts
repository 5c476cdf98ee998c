import type { Expression } from '../../../engine/ir/expression.js';
import type { Binding, Step } from '../../../engine/ir/step.js';
import { showName } from '../../../errors/suggest.js';
import type { ClauseOf, PathSyntax, TermOf } from '../syntax/tree.js';
import { checkExpression } from './expressions.js';
import { checkMatch } from './match.js';
import { addProject } from './projection.js';
import { checkQuery, copy, type Opening } from './queries.js';
import { Scope } from './scope.js';
import { BOOLEAN, INTEGER, listOf, PATH, type Typed } from './types.js';

/** Checks `CALL { … }`, and declares in `scope` what it returns. */
export function checkCallSubquery(scope: Scope, clause: ClauseOf<'subquery'>): Step {
  const { checker } = scope;
  const firstInnerSlot = checker.slotCount;
  const { steps, columns } = checkQuery(checker, clause.query, openingOf(scope, clause));
  const copies: Binding[] = [];
  const results = columns.map((column) => {
    const { name, variable } = column;
    // OPTIONAL CALL sets its results to null, so none may be a variable from outside.
    const result = variable.slot < firstInnerSlot ? copy(checker, column, variable.holds, copies) : variable;
    if (scope.peek(name) === variable) return result;
    scope.requireNew(column);
    return scope.bind(name, result);
  });
  addProject(copies, steps);
  return { kind: 'subquery', optional: clause.optional, steps, results: [...new Set(results)] };
}

function openingOf(scope: Scope, { imports }: ClauseOf<'subquery'>): Opening {
  const { checker } = scope;
  if (imports === '*') return () => scope.subquery();
  if (imports) {
    const imported = new Scope(checker);
    for (const name of imports) imported.bind(name.name, scope.resolve(name));
    return () => imported.subquery();
  }
  return ([first]) => new Scope(checker, { parent: first.kind === 'with' ? scope : undefined });
}

export function checkSubqueryExpression(scope: Scope, term: TermOf<'subquery'>): Typed {
  const { checker } = scope;
  const { form, offset } = term;
  checker.readOnlyDepth++;
  const { steps, columns } = checkQuery(checker, term.query, () => scope.subquery());
  checker.readOnlyDepth--;
  if (form !== 'collect') return { kind: form, steps, type: form === 'count' ? INTEGER : BOOLEAN, offset };
  if (columns.length !== 1) throw checker.error('COLLECT { … } must end with a RETURN of one column', term);
  const result = checker.read(columns[0].variable, columns[0]);
  return { kind: 'collect', steps, result, type: listOf(result.type.set), offset };
}

export function checkPatternComprehension(scope: Scope, term: TermOf<'patternComprehension'>): Typed {
  const inner = scope.subquery();
  const steps: Step[] = [];
  checkMatch(inner, { paths: [term.path], where: term.where }, steps);
  const result = checkExpression(inner, term.result);
  return { kind: 'collect', steps, result, type: listOf(result.type.set), offset: term.offset };
}

export function checkPatternCondition(scope: Scope, { path, offset }: TermOf<'pattern'>): Typed {
  refuseNewVariables(scope, path);
  const steps: Step[] = [];
  checkMatch(scope.subquery(), { paths: [path] }, steps);
  return { kind: 'exists', steps, type: BOOLEAN, offset };
}

/** `shortestPath(…)` gives a path or null, and `allShortestPaths(…)` a list. No other pattern has a value. */
export function checkPatternValue(scope: Scope, term: TermOf<'pattern'>): Typed {
  const { path, offset } = term;
  const steps: Step[] = [];
  const variable = path.isCall && checkMatch(scope.subquery(), { paths: [path] }, steps)[0].variable;
  if (!variable) {
    const message =
      'A pattern can stand only as a condition. Use EXISTS { … }, COUNT { … } or [pattern | value]';
    throw scope.checker.error(message, term);
  }
  for (const end of path.vertices) if (end.variable) scope.resolve(end.variable);
  const result = scope.checker.read(variable, term);
  const paths: Typed = { kind: 'collect', steps, result, type: listOf(['path']), offset };
  if (path.shortest === 'all') return paths;
  const index: Expression = { kind: 'literal', value: 0, offset };
  return { kind: 'subscript', subject: paths, index, type: PATH, offset };
}

function refuseNewVariables(scope: Scope, { vertices, links }: PathSyntax): void {
  for (const { variable } of [...vertices, ...links.filter((link) => link.kind === 'edge')]) {
    if (!variable || scope.find(variable)) continue;
    throw scope.checker.error(
      `The variable ${showName(variable.name)} is not defined, and a pattern as a condition cannot declare it. Use EXISTS { … }`,
      variable,
    );
  }
}
