import type { Variable } from '../../../engine/ir/expression.js';
import type { Binding, Step } from '../../../engine/ir/step.js';
import type { Clause, QuerySyntax, UnionSyntax } from '../syntax/tree.js';
import type { Checker } from './binder.js';
import { checkClauses } from './clauses.js';
import { addProject, bindColumns, type Column } from './projection.js';
import type { Scope } from './scope.js';
import { unionOf } from './types.js';

/** Gives the scope in which a branch starts. */
export type Opening = (branch: readonly Clause[]) => Scope;

export interface CheckedQuery {
  readonly steps: Step[];
  readonly columns: readonly Column[];
}

export function checkQuery(checker: Checker, query: QuerySyntax, open: Opening): CheckedQuery {
  const [first, ...rest] = query;
  const result = checkUnion(checker, first, open);
  const { steps } = result;
  let { columns } = result;
  for (const { branches } of rest) {
    if (branches.length > 1) {
      throw checker.error('UNION after NEXT is not supported. Put it in CALL { … }', branches[1][0]);
    }
    // After a part that returns nothing, the next starts from one empty row.
    if (columns.length === 0) steps.push({ kind: 'aggregate', keys: [], aggregates: [] });
    columns = checkClauses(bindColumns(open(branches[0]).emptied(), columns), branches[0], steps);
  }
  return { steps, columns };
}

function checkUnion(checker: Checker, union: UnionSyntax, open: Opening): CheckedQuery {
  const checked = union.branches.map((clauses): CheckedQuery => {
    const steps: Step[] = [];
    return { steps, columns: checkClauses(open(clauses), clauses, steps) };
  });
  if (checked.length === 1) return checked[0];

  const names = checked[0].columns.map(({ name }) => name);
  const results = checked.map(({ columns }, i) => {
    const byName = new Map(columns.map(({ name, variable }) => [name, variable]));
    const found = names.flatMap((name) => byName.get(name) ?? []);
    if (found.length === names.length && columns.length === names.length) return found;
    const wanted = names.length > 0 ? `the columns ${names.join(', ')}` : 'nothing';
    throw checker.error(
      `Each part of this UNION must return ${wanted}, as the first does`,
      union.branches[i][0],
    );
  });
  const columns = checked[0].columns.map((column, i) => {
    const sources = results.map((variables) => variables[i]);
    const type = { set: unionOf(sources.map((source) => checker.typeOf(source))) };
    const holds = sources.every((source) => source.holds === sources[0].holds) ? sources[0].holds : 'value';
    return { ...column, variable: checker.newVariable(column.name, type, holds) };
  });
  const variables = columns.map(({ variable }) => variable);

  const branches = checked.map(({ steps }, branch) => {
    const copies: Binding[] = [];
    const own = results[branch].map((source, i) =>
      source.holds === variables[i].holds
        ? source
        : copy(checker, { ...columns[i], variable: source }, 'value', copies),
    );
    addProject(copies, steps);
    return { steps, results: own };
  });
  const steps: Step[] = [{ kind: 'union', branches, variables }];
  if (union.distinct && variables.length > 0) steps.push({ kind: 'distinct', keys: variables });
  return { steps, columns };
}

/** A new variable with the value of a column. Its binding is added to `bindings`. */
export function copy(
  checker: Checker,
  column: Column,
  holds: Variable['holds'],
  bindings: Binding[],
): Variable {
  const variable = checker.newVariable(column.name, checker.typeOf(column.variable), holds);
  bindings.push({ variable, value: checker.read(column.variable, column) });
  return variable;
}
