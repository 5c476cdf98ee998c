import { invalidArgument } from '../errors/errors.js';
import type { Request } from '../query/engine.js';
import type { Params, QueryOptions, QueryResult, Row } from '../query/result.js';
import { CypherTemplate } from '../query/template.js';
import { describeInput } from '../values/from-js.js';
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

export async function runQuery(
  context: Context,
  text: Text,
  params?: Params,
  options?: QueryOptions,
): Promise<QueryResult> {
  return await context.cypher.query(context, requestOf(text, params, options));
}

export function streamQuery(
  context: Context,
  text: Text,
  params?: Params,
  options?: QueryOptions,
): AsyncIterableIterator<Row> {
  return context.cypher.stream(context, requestOf(text, params, options));
}

export async function runScript(
  context: Context,
  text: Text,
  params?: Params,
  options?: QueryOptions,
): Promise<QueryResult[]> {
  return await context.cypher.execute(context, requestOf(text, params, options));
}

function requestOf(text: Text, params: Params | undefined, options: QueryOptions | undefined): Request {
  const given = checkOptions(options, RULES, 'a query');
  if (params !== undefined && params !== null && (typeof params !== 'object' || Array.isArray(params))) {
    throw invalidArgument(`The parameters of a query must be an object, not ${describeInput(params)}`);
  }
  if (typeof text === 'string') return { text, params: params ?? {}, options: given };
  if (text instanceof CypherTemplate)
    return { text: text.text, params: { ...params, ...text.params }, options: given };
  throw invalidArgument(`A query is a string or a cypher\`…\` template, not ${describeInput(text)}`);
}
