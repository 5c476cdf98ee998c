// The entry for Gremlin text, which is loaded when a query first has that language.
import { queryFailure } from '../../engine/execution/results.js';
import type { EngineHost } from '../../engine/host.js';
import type { PlanNode, QueryResult, Row } from '../../engine/result.js';
import { noWrites } from '../../kernel/changes.js';
import { andThen } from '../../runtime/maybe-promise.js';
import type { Request } from '../cypher/engine.js';
import type { Call } from './builder/bytecode.js';
import { execute, stream } from './engine.js';
import { collect, type Execution, explain, iterate, profile } from './execution/terminals.js';
import { parseScript, parseTraversal, type Statement } from './syntax/parser.js';
import type { Binding } from './tree/convert.js';

/** How many texts are kept for each graph, and how long one may be. */
const CACHED_TEXTS = 512;
const CACHED_LENGTH = 4096;

/** By a graph's registry, and then by text, oldest first. */
const caches = new WeakMap<object, Map<string, Statement>>();

function parsing<T>(parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw queryFailure(error);
  }
}

function statementOf({ registry, settings }: EngineHost, text: string): Statement {
  let cache = caches.get(registry);
  if (!cache) caches.set(registry, (cache = new Map<string, Statement>()));
  let statement = cache.get(text);
  if (statement) return statement;
  statement = parsing(() => parseTraversal(text, settings.limits));
  if (text.length <= CACHED_LENGTH) cache.set(text, statement);
  if (cache.size > CACHED_TEXTS) cache.delete(cache.keys().next().value as string);
  return statement;
}

function bindingOf({ settings }: EngineHost, { text, params, options }: Request): Binding {
  return { text, params, integers: options.integers ?? settings.integers, limits: settings.limits };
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

function callsOf({ last, terminal }: Statement): Call {
  return terminal === 'toSet' ? { name: 'dedup', args: [], previous: last, offset: last.offset } : last;
}

async function run(host: EngineHost, statement: Statement, request: Request): Promise<QueryResult> {
  const binding = bindingOf(host, request);
  const { terminal } = statement;
  const values = valuesOf(statement);
  if (terminal === 'explain') {
    const plan = await execute(host, statement.last, binding, explain, request.options);
    return { columns: ['value'], rows: [{ value: plan }], stats: noWrites(), warnings: [], plan };
  }
  const toResult: Execution<QueryResult> = (current, steps) =>
    andThen(values(current, steps), (results) => ({
      columns: ['value'],
      rows: results.map((value) => ({ value })),
      stats: current.writer?.stats ?? noWrites(),
      warnings: current.writer?.warnings ?? [],
      ...(terminal === 'profile' && { plan: results[0] as PlanNode }),
    }));
  return execute(host, callsOf(statement), binding, toResult, request.options);
}

export function query(host: EngineHost, request: Request): Promise<QueryResult> {
  return run(host, statementOf(host, request.text), request);
}

export async function* streamRows(host: EngineHost, request: Request): AsyncGenerator<Row, void> {
  const statement = statementOf(host, request.text);
  if (statement.terminal !== 'toList') return yield* (await run(host, statement, request)).rows;
  for await (const value of stream(host, statement.last, bindingOf(host, request), request.options))
    yield { value };
}

/** The timeout is for the script as a whole. */
export async function script(host: EngineHost, request: Request): Promise<QueryResult[]> {
  const { text, options } = request;
  const started = performance.now();
  const results: QueryResult[] = [];
  for (const statement of parsing(() => parseScript(text, host.settings.limits))) {
    const timeout =
      options.timeout && Math.max(0, Math.ceil(options.timeout - (performance.now() - started)));
    results.push(await run(host, statement, { ...request, options: { ...options, timeout } }));
  }
  return results;
}
