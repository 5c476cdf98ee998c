import type { Library } from '../../../engine/functions/definition.js';
import type { Statement, Step } from '../../../engine/ir/step.js';
import { UNMETERED } from '../../../values/work-meter.js';
import { guardStack } from '../syntax/depth.js';
import type { QuerySyntax, StatementSyntax } from '../syntax/tree.js';
import { Binder } from './binder.js';
import { bindProcedure } from './procedures.js';
import { type BoundQuery, bindQuery } from './queries.js';
import { VariableScope } from './scope.js';

/** Resolves the names in a statement of `text`, checks its types, and lowers it to the IR. */
export function bindStatement(
  text: string,
  { mode, query }: StatementSyntax,
  library: Library,
  meter = UNMETERED,
): Statement {
  return guardStack(() => {
    const binder = new Binder(text, library, meter);
    const { steps, columns } = bindWhole(binder, query);
    return {
      mode,
      steps,
      columns: columns.map(({ name, variable }) => ({ name, variable })),
      parameters: binder.parameters,
    };
  });
}

function bindWhole(binder: Binder, query: QuerySyntax): BoundQuery {
  const clauses = query.flatMap(({ branches }) => branches.flat());
  const [first] = clauses;
  if (clauses.length > 1 || first.kind !== 'procedure')
    return bindQuery(binder, query, () => new VariableScope(binder));
  const steps: Step[] = [];
  return { steps, columns: bindProcedure(new VariableScope(binder), first, steps, true) };
}
