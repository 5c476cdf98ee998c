import type { Variable } from '../../../engine/ir/expression.js';
import type { Binding, Step } from '../../../engine/ir/step.js';
import type { Clause, QuerySyntax, UnionSyntax } from '../syntax/tree.js';
import type { Binder } from './binder.js';
import { bindClauses } from './clauses.js';
import { addProject, bindColumns, type ResultColumn } from './projection.js';
import type { VariableScope } from './scope.js';
import { unionOf } from './types.js';

/** Gives the scope in which a branch starts. */
export type Opening = (branch: readonly Clause[]) => VariableScope;

export interface BoundQuery {
  readonly steps: Step[];
  readonly columns: readonly ResultColumn[];
}

export function bindQuery(binder: Binder, query: QuerySyntax, open: Opening): BoundQuery {
  const [first, ...rest] = query;
  const result = bindUnion(binder, first, open);
  const { steps } = result;
  let { columns } = result;
  for (const { branches } of rest) {
    if (branches.length > 1) {
      throw binder.error('UNION after NEXT is not supported. Put it in CALL { … }', branches[1][0]);
    }
    // After a part that returns nothing, the next starts from one empty row.
    if (columns.length === 0) steps.push({ kind: 'aggregate', keys: [], aggregates: [] });
    columns = bindClauses(bindColumns(open(branches[0]).emptied(), columns), branches[0], steps);
  }
  return { steps, columns };
}

function bindUnion(binder: Binder, union: UnionSyntax, open: Opening): BoundQuery {
  const checked = union.branches.map((clauses): BoundQuery => {
    const steps: Step[] = [];
    return { steps, columns: bindClauses(open(clauses), clauses, steps) };
  });
  if (checked.length === 1) return checked[0];

  const names = checked[0].columns.map(({ name }) => name);
  const results = checked.map(({ columns }, i) => {
    const byName = new Map(columns.map(({ name, variable }) => [name, variable]));
    const found = names.flatMap((name) => byName.get(name) ?? []);
    if (found.length === names.length && columns.length === names.length) return found;
    const wanted = names.length > 0 ? `the columns ${names.join(', ')}` : 'nothing';
    throw binder.error(
      `Each part of this UNION must return ${wanted}, as the first does`,
      union.branches[i][0],
    );
  });
  const columns = checked[0].columns.map((column, i) => {
    const sources = results.map((variables) => variables[i]);
    const type = { set: unionOf(sources.map((source) => binder.typeOf(source))) };
    const kind = sources.every((source) => source.kind === sources[0].kind) ? sources[0].kind : 'value';
    return { ...column, variable: binder.newVariable(column.name, type, kind) };
  });
  const variables = columns.map(({ variable }) => variable);

  const branches = checked.map(({ steps }, branch) => {
    const copies: Binding[] = [];
    const own = results[branch].map((source, i) =>
      source.kind === variables[i].kind
        ? source
        : copy(binder, { ...columns[i], variable: source }, 'value', copies),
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
  binder: Binder,
  column: ResultColumn,
  kind: Variable['kind'],
  bindings: Binding[],
): Variable {
  const variable = binder.newVariable(column.name, binder.typeOf(column.variable), kind);
  bindings.push({ variable, value: binder.read(column.variable, column) });
  return variable;
}
