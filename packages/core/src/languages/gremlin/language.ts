// Gremlin as text. It compiles to traversers of its own, and not to the engine's IR.
import type { BoundStatement } from '../../engine/execution/bound-statement.js';
import type { CompiledStatement, Language } from '../../engine/language.js';
import type { Limits } from '../../engine/limits.js';
import type { PlanNode, QueryResult, Row } from '../../engine/result.js';
import { noWrites } from '../../kernel/changes.js';
import { andThen } from '../../runtime/maybe-promise.js';
import { BoundTraversal } from './bound-traversal.js';
import type { Call } from './builder/bytecode.js';
import { collect, type Execution, explain, iterate, profile } from './execution/terminals.js';
import { parseScript, parseTraversal, type Statement } from './syntax/parser.js';
import type { Binding } from './tree/convert.js';

export const GREMLIN: Language = {
  name: 'gremlin',
  compile: (text, { limits, meter }) => compiled(parseTraversal(text, limits, meter), text, limits),
  compileScript: (text, { limits, meter }) =>
    parseScript(text, limits, meter).map((statement) => compiled(statement, text, limits)),
};

function compiled(statement: Statement, text: string, limits: Limits): CompiledStatement {
  return {
    columns: ['value'],
    bind: (params, integers, meter) => bound(statement, { text, params, integers, limits, meter }),
  };
}

function bound(statement: Statement, binding: Binding): BoundStatement {
  const { terminal } = statement;
  const traversal = new BoundTraversal(
    callsOf(statement),
    binding,
    resultOf(statement),
    terminal === 'explain',
  );
  return {
    writes: traversal.writes,
    timeout: traversal.timeout,
    run: (...state) => traversal.run(...state),
    stream: terminal === 'toList' ? (...state) => rowsOf(traversal.stream(...state)) : undefined,
  };
}

function callsOf({ last, terminal }: Statement): Call {
  return terminal === 'toSet' ? { name: 'dedup', args: [], previous: last, offset: last.offset } : last;
}

function resultOf(statement: Statement): Execution<QueryResult> {
  const values = valuesOf(statement);
  const hasPlan = statement.terminal === 'explain' || statement.terminal === 'profile';
  return (run, steps) =>
    andThen(values(run, steps), (results) => ({
      columns: ['value'],
      rows: results.map(rowOf),
      stats: run.writer?.stats ?? noWrites(),
      warnings: run.writer?.warnings ?? [],
      ...(hasPlan && { plan: results[0] as PlanNode }),
    }));
}

/** The values of the rows that a terminal step gives. */
function valuesOf({ terminal, amount }: Statement): Execution<unknown[]> {
  switch (terminal) {
    case 'toList':
    case 'toBulkSet':
    case 'toSet':
      return collect(Infinity);
    case 'next':
    case 'tryNext':
      return collect(amount ?? 1);
    case 'hasNext':
      return (run, steps) => andThen(collect(1)(run, steps), (results) => [results.length > 0]);
    case 'iterate':
      return (run, steps) => andThen(iterate(run, steps), () => []);
    case 'explain':
      return (run, steps) => andThen(explain(run, steps), (plan) => [plan]);
    case 'profile':
      return (run, steps) => andThen(profile(run, steps), (plan) => [plan]);
  }
}

async function* rowsOf(batches: AsyncIterable<readonly unknown[]>): AsyncGenerator<readonly Row[], void> {
  for await (const values of batches) yield values.map(rowOf);
}

function rowOf(value: unknown): Row {
  return { value };
}
