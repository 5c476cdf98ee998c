import type { Library } from '../../../engine/functions/definition.js';
import type { Statement, Step } from '../../../engine/ir/step.js';
import type { Limits } from '../../../engine/limits.js';
import { guardStack } from '../syntax/depth.js';
import type { Span } from '../syntax/source.js';
import { parseStatement, seekStatement } from '../syntax/statement.js';
import { Tokens } from '../syntax/tokens.js';
import type { QuerySyntax } from '../syntax/tree.js';
import { Checker } from './binder.js';
import { checkProcedure } from './procedures.js';
import { type CheckedQuery, checkQuery } from './queries.js';
import { Scope } from './scope.js';

/** Parses and checks the one statement in `text`, or in `span` of it. Offsets are into the whole text. */
export function checkStatement(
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
    const checker = new Checker(text, environment.library);
    const { steps, columns } = checkWhole(checker, query);
    return {
      mode,
      steps,
      columns: columns.map(({ name, variable }) => ({ name, variable })),
      parameters: checker.parameters,
      slotCount: checker.slotCount,
    };
  });
}

function checkWhole(checker: Checker, query: QuerySyntax): CheckedQuery {
  const clauses = query.flatMap(({ branches }) => branches.flat());
  const [first] = clauses;
  if (clauses.length > 1 || first.kind !== 'procedure')
    return checkQuery(checker, query, () => new Scope(checker));
  const steps: Step[] = [];
  return { steps, columns: checkProcedure(new Scope(checker), first, steps, true) };
}
