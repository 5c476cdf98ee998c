import type { Request } from '../engine/queries.js';
import type { Params, QueryOptions } from '../engine/result.js';
import { invalidArgument } from '../errors/errors.js';
import { CYPHER } from '../languages/cypher/language.js';
import { CypherTemplate } from '../languages/cypher/template.js';
import { describeInput, entriesOf } from '../values/from-js.js';
import { ANYTHING, checkOptions, oneOf, STRING } from '../values/options.js';
import { CONTEXT } from './context.js';
import type { ReadableGraph } from './readable-graph.js';

const RULES = { language: STRING, integers: oneOf('number', 'bigint'), timeout: ANYTHING, signal: ANYTHING };

type Text = string | CypherTemplate;

/** The columns of a query, which is compiled but not run. */
export async function columnsOf(
  graph: ReadableGraph,
  query: Text,
  options?: QueryOptions,
): Promise<readonly string[]> {
  const { language, text } = requestOf(query, undefined, options);
  return (await graph[CONTEXT].compiler.statement(language, text)).columns;
}

/** Checks the arguments of a query. */
export function requestOf(
  text: Text,
  params: Params | undefined,
  options: QueryOptions | undefined,
): Request {
  const given = checkOptions(options, RULES, 'a query');
  const { language = CYPHER.name } = given;
  if (params !== undefined && params !== null && (typeof params !== 'object' || Array.isArray(params))) {
    throw invalidArgument(`The parameters of a query must be an object, not ${describeInput(params)}`);
  }
  const values =
    params instanceof Map ? Object.fromEntries(entriesOf(params, 'the parameters')) : (params ?? {});
  if (typeof text === 'string') return { language, text, params: values, options: given };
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
  return { language, text: text.text, params: { ...values, ...text.params }, options: given };
}
