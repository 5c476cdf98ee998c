import {
  type Edge,
  EdgewiseError,
  QueryError,
  type Transaction,
  TraversalPath,
  type Vertex,
} from '@edgewise/core';
import type { Step } from '../gherkin/feature-files.js';
import { canonical } from './canonical.js';
import { type Names, parseTree, parseValue } from './notation.js';

type Handler = (run: ScenarioRun, match: readonly string[], step: Step) => unknown;

/** These say that the text was not understood, which is never the error that a scenario means. */
const NOT_UNDERSTOOD = ['SyntaxError', 'ParameterMissing'];

const unescaped = (text: string): string => text.replaceAll('\\"', '"');

const HANDLERS: readonly (readonly [RegExp, Handler])[] = [
  [/^the graph initializer of$/, (run, _, { block = '' }) => run.initialize(block)],
  [
    /^using the parameter (\w+) defined as "(.*)"$/,
    (run, [, name, text]) => run.define(name, unescaped(text)),
  ],
  [
    /^using the side effect (\w+) defined as "(.*)"$/,
    (run, [, name, text]) => run.defineSideEffect(name, unescaped(text)),
  ],
  [/^the traversal of$/, (run, _, { block }) => (run.query = block)],
  [/^iterated (to list|next)$/, (run, [, how]) => run.iterate(how === 'next')],
  [/^the result should be empty$/, (run) => run.expectCount(0)],
  [/^the result should have a count of (\d+)$/, (run, [, count]) => run.expectCount(Number(count))],
  [
    /^the result should be (ordered|unordered|of)$/,
    (run, [, how], { table }) => run.expectResults(how, table),
  ],
  [/^the result should be a tree with a structure of$/, (run, _, { block = '' }) => run.expectTree(block)],
  [/^the result should be a subgraph with the following$/, (run, _, { table }) => run.expectSubgraph(table)],
  [
    /^the graph should return (\d+) for count of "(.*)"$/,
    (run, [, count, text]) => run.expectInGraph(Number(count), unescaped(text)),
  ],
  [
    /^the traversal will raise an error(?: with message containing text of "(.*)")?$/,
    (run, [, text = '']) => run.expectError(text),
  ],
];

function requireSame(expected: readonly string[], actual: readonly string[]): void {
  if (expected.length === actual.length && expected.every((text, i) => text === actual[i])) return;
  throw new Error(
    `Expected ${expected.join(' | ') || 'nothing'}\nbut got  ${actual.join(' | ') || 'nothing'}`,
  );
}

/** The elements of a graph by the names that scenarios give them. */
export async function namesIn(graph: Transaction): Promise<Names> {
  const vertices = new Map<unknown, Vertex>();
  const edges = new Map<string, Edge>();
  for await (const vertex of graph.vertices()) vertices.set(vertex.properties.name, vertex);
  for await (const edge of graph.edges()) edges.set(`${edge.source} ${edge.label} ${edge.target}`, edge);
  const found = <T>(element: T | undefined, name: string): T => {
    if (!element) throw new Error(`The graph has no ${name}`);
    return element;
  };
  const vertex = (name: string): Vertex => found(vertices.get(name), `vertex named ${name}`);
  return {
    vertex,
    edge: (source, label, target) =>
      found(
        edges.get(`${vertex(source).id} ${label} ${vertex(target).id}`),
        `edge ${source}-${label}->${target}`,
      ),
  };
}

/** One scenario, in a transaction of its own. */
export class ScenarioRun {
  query: string | undefined;
  readonly #graph: Transaction;
  #names: Names;
  readonly #params: Record<string, unknown> = {};
  #source = 'g';
  #outcome: { readonly results: readonly unknown[] } | { readonly error: unknown } | undefined;
  #first: unknown;
  #isJudged = false;

  constructor(graph: Transaction, names: Names) {
    this.#graph = graph;
    this.#names = names;
  }

  async runAll(steps: readonly Step[]): Promise<void> {
    for (const step of steps) {
      const [pattern, handle] = HANDLERS.find(([candidate]) => candidate.test(step.text)) ?? [];
      if (!handle) throw new Error(`Unknown step: ${step.text}`);
      await handle(this, pattern?.exec(step.text) ?? [], step);
    }
    if (!this.#isJudged) throw new Error('The scenario expects nothing of its traversal');
  }

  async initialize(text: string): Promise<void> {
    await this.#values(text);
    this.#names = await namesIn(this.#graph);
  }

  define(name: string, text: string): void {
    this.#params[name] = parseValue(text, this.#names);
  }

  defineSideEffect(name: string, text: string): void {
    this.define(`sideEffect_${name}`, text);
    this.#source += `.withSideEffect("${name}", sideEffect_${name})`;
  }

  /** With `next`, the results are the members of the first one, if it is a collection. */
  async iterate(next: boolean): Promise<void> {
    try {
      const results = await this.#values(
        `${this.#source}${this.query?.trim().slice(1)}${next ? '\n.next()' : ''}`,
      );
      this.#outcome = { results: next ? results.flatMap(membersOf) : results };
      this.#first = results[0];
    } catch (error) {
      this.#outcome = { error };
    }
  }

  expectCount(count: number): void {
    requireSame([`${count} results`], [`${this.#results().length} results`]);
  }

  expectResults(how: string, table: Step['table']): void {
    const actual = this.#results().map(canonical);
    const expected = table
      .filter(([cell], i) => i > 0 || cell !== 'result')
      .map(([cell]) => canonical(parseValue(cell, this.#names)));
    if (how === 'ordered') requireSame(expected, actual);
    else if (how === 'unordered') requireSame(expected.sort(), actual.sort());
    else if (actual.length === 0 || !actual.every((text) => expected.includes(text)))
      requireSame(expected, actual);
  }

  expectTree(drawing: string): void {
    this.#results();
    requireSame([canonical(parseTree(drawing, this.#names))], [canonical(this.#first)]);
  }

  expectSubgraph([[part], ...rows]: Step['table']): void {
    const [subgraph] = this.#results() as Record<string, unknown[]>[];
    const expected = rows.map(([cell]) => canonical(parseValue(cell, this.#names)));
    requireSame(expected.sort(), subgraph[part].map(canonical).sort());
  }

  async expectInGraph(count: number, text: string): Promise<void> {
    requireSame([`${count} of ${text}`], [`${(await this.#values(text)).length} of ${text}`]);
  }

  expectError(text: string): void {
    this.#isJudged = true;
    if (!this.#outcome || !('error' in this.#outcome))
      throw new Error('Expected an error, but there was none');
    const { error } = this.#outcome;
    const isMeant =
      error instanceof EdgewiseError && !(error instanceof QueryError && NOT_UNDERSTOOD.includes(error.kind));
    // The lines after the first quote the query, in which the text may stand.
    if (isMeant && error.message.split('\n')[0].toLowerCase().includes(text.toLowerCase())) return;
    throw new Error(`Expected an error that says "${text}", but got ${String(error)}`, { cause: error });
  }

  #results(): readonly unknown[] {
    this.#isJudged = true;
    if (!this.#outcome) throw new Error('No traversal has been run');
    if ('error' in this.#outcome)
      throw new Error(String(this.#outcome.error), { cause: this.#outcome.error });
    return this.#outcome.results;
  }

  async #values(text: string): Promise<unknown[]> {
    const { rows } = await this.#graph.query(text, this.#params, { language: 'gremlin', timeout: 60_000 });
    return rows.map(({ value }) => value);
  }
}

function membersOf(result: unknown): unknown[] {
  if (result instanceof TraversalPath) return result.objects;
  if (result instanceof Map) return Array.from(result, (entry) => new Map([entry]));
  return Array.isArray(result) || result instanceof Set ? Array.from<unknown>(result) : [result];
}
