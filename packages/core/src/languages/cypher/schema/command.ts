// Schema statements come down to a call of a procedure that is made for each, so the engine needs nothing new.
import type { ProcedureDefinition } from '../../../engine/functions/definition.js';
import { invalidArgument } from '../../../errors/errors.js';
import type { GraphWriter } from '../../../kernel/writer.js';
import { describeValue } from '../../../values/describe.js';
import type { Value } from '../../../values/value.js';
import type { Tokens } from '../syntax/tokens.js';
import type { Clause, ClauseOf, QuerySyntax, Term } from '../syntax/tree.js';

export function callOf(
  definition: ProcedureDefinition,
  args: readonly Term[],
  offset: number,
): ClauseOf<'procedure'> {
  return {
    kind: 'procedure',
    optional: false,
    procedure: { name: definition.name, offset },
    definition,
    args,
    offset,
  };
}

export function queryOf(clauses: readonly Clause[]): QuerySyntax {
  return [{ branches: [clauses], distinct: false }];
}

/** The statement that was read from `offset` on. `work` gets the values of `args`. */
export function command(
  tokens: Tokens,
  offset: number,
  args: readonly Term[],
  work: (writer: GraphWriter, values: readonly Value[]) => Promise<unknown>,
): QuerySyntax {
  const definition: ProcedureDefinition = {
    name: tokens.writtenSince(offset).replace(/\s+/g, ' '),
    inputs: args.map((_, i) => ({ name: `${i + 1}`, type: 'any' })),
    outputs: [],
    writes: true,
    async *run(values, { writer }) {
      if (!writer) throw new TypeError('A schema statement was run without a writer');
      await work(writer, values);
      yield* [];
    },
  };
  return queryOf([callOf(definition, args, offset)]);
}

/** The name of an index or a constraint, which may be a parameter. */
export function parseName(tokens: Tokens, what: string): Term {
  const { offset } = tokens;
  if (tokens.kind() === 'parameter') return { kind: 'parameter', name: tokens.parameterName(), offset };
  return { kind: 'literal', value: tokens.name(`the name of ${what}`), offset };
}

export function nameIn(value: Value): string {
  if (typeof value === 'string' && value.isWellFormed()) return value;
  throw invalidArgument(`The name of an index or a constraint is text, not ${describeValue(value)}`);
}
