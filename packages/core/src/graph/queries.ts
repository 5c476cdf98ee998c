import type { EngineHost } from '../engine/host.js';
import type { Params, QueryOptions, QueryResult, Row } from '../engine/result.js';
import { invalidArgument } from '../errors/errors.js';
import type { Request } from '../languages/cypher/engine.js';
import { CypherTemplate } from '../languages/cypher/template.js';
import type * as Gremlin from '../languages/gremlin/text-engine.js';
import { TransactionScope } from '../transactions/transaction-scope.js';
import { describeInput, entriesOf } from '../values/from-js.js';
import { ANYTHING, checkOptions, oneOf } from '../values/options.js';
import type { Context } from './context.js';

const RULES = {
  language: oneOf('cypher', 'gremlin'),
  integers: oneOf('number', 'bigint'),
  timeout: ANYTHING,
  signal: ANYTHING,
  without: ANYTHING,
};

type Text = string | CypherTemplate;

let gremlin: typeof Gremlin | undefined;

async function loadGremlin(): Promise<typeof Gremlin> {
  return (gremlin ??= await import('../languages/gremlin/text-engine.js'));
}

export async function runQuery(
  context: Context,
  text: Text,
  params?: Params,
  options?: QueryOptions,
): Promise<QueryResult> {
  const request = requestOf(text, params, options);
  if (request.options.language !== 'gremlin') return await context.cypher.query(context, request);
  if (gremlin) return await gremlin.query(context, request);
  return await context.scope.hold(
    async (scope) => (await loadGremlin()).query({ ...context, scope }, request),
    request.options,
  );
}

export function streamQuery(
  context: Context,
  text: Text,
  params?: Params,
  options?: QueryOptions,
): AsyncIterableIterator<Row> {
  const request = requestOf(text, params, options);
  return request.options.language === 'gremlin'
    ? streamGremlin(context, request)
    : context.cypher.stream(context, request);
}

async function* streamGremlin(context: Context, request: Request): AsyncGenerator<Row, void> {
  yield* (await loadGremlin()).streamRows(context, request);
}

export async function runScript(
  context: Context,
  text: Text,
  params?: Params,
  options?: QueryOptions,
): Promise<QueryResult[]> {
  const request = requestOf(text, params, options);
  const run = async (host: EngineHost): Promise<QueryResult[]> =>
    request.options.language === 'gremlin'
      ? (await loadGremlin()).script(host, request)
      : context.cypher.execute(host, request);
  // On a graph each statement is a call of its own, so closing the graph need not wait for the last.
  if (!(context.scope instanceof TransactionScope)) return await run(context);
  return await context.scope.hold((scope) => run({ ...context, scope }), request.options);
}

export function requestOf(
  text: Text,
  params: Params | undefined,
  options: QueryOptions | undefined,
): Request {
  const given = checkOptions(options, RULES, 'a query');
  if (params !== undefined && params !== null && (typeof params !== 'object' || Array.isArray(params))) {
    throw invalidArgument(`The parameters of a query must be an object, not ${describeInput(params)}`);
  }
  const values =
    params instanceof Map ? Object.fromEntries(entriesOf(params, 'the parameters')) : (params ?? {});
  if (typeof text === 'string') return { text, params: values, options: given };
  if (!(text instanceof CypherTemplate)) {
    throw invalidArgument(`A query is a string or a cypher\`…\` template, not ${describeInput(text)}`);
  }
  const misplaced = Object.keys(values).find(
    (name) => Object.hasOwn(RULES, name) && !text.text.includes(`$${name}`),
  );
  if (misplaced) {
    throw invalidArgument(
      `The option ${misplaced} belongs in the third argument: query(template, {}, { ${misplaced} })`,
    );
  }
  return { text: text.text, params: { ...values, ...text.params }, options: given };
}
