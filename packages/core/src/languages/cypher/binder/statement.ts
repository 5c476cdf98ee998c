import type { Library } from '../../../engine/functions/definition.js';
import type { Statement, Step } from '../../../engine/ir/step.js';
import type { Limits } from '../../../engine/limits.js';
import { guardStack } from '../syntax/depth.js';
import type { Span } from '../syntax/source.js';
import { parseStatement, seekStatement } from '../syntax/statement.js';
import { Tokens } from '../syntax/tokens.js';
import type { QuerySyntax } from '../syntax/tree.js';
import { Binder } from './binder.js';
import { bindProcedure } from './procedures.js';
import { type BoundQuery, bindQuery } from './queries.js';
import { VariableScope } from './scope.js';

/** Parses and binds the one statement in `text`, or in `span` of it. Offsets are into the whole text. */
export function bindStatement(
  text: string,
  environment: { library: Library; limits: Limits },
  span?: Span,
): Statement {
  return guardStack(() => {
    const tokens = new Tokens(text, environment.limits, span);
    const { mode, query } = parseStatement(tokens);
    if (seekStatement(tokens)) {
      throw tokens.error('A query is one statement, but a second starts here. Run a script with execute()');
    }
    const binder = new Binder(text, environment.library);
    const { steps, columns } = bindWhole(binder, query);
    return {
      mode,
      steps,
      columns: columns.map(({ name, variable }) => ({ name, variable })),
      parameters: binder.parameters,
      slotCount: binder.slotCount,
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
