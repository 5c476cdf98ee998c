import { type Graph, QueryError } from '@edgewise/core';
import type { Step } from '../gherkin/feature-files.js';
import { formatValue, type ListOrder } from './format-value.js';
import { parseValue } from './parse-value.js';
import { observe, sideEffects } from './side-effects.js';

/** Ends a query that would never end. */
const QUERY_TIMEOUT = 30_000;
const ROWS_SHOWN = 12;

interface Result {
  readonly columns: readonly string[];
  readonly rows: readonly Record<string, unknown>[];
}

type Outcome = ({ readonly result: Result } | { readonly error: unknown }) & {
  readonly effects: ReadonlyMap<string, number>;
};

/** One scenario, as far as it has run. Each `expect…` throws if the last query did otherwise. */
export class ScenarioRun {
  readonly graph: Graph;
  /** The folder of the feature files. */
  readonly features: string;
  parameters: Record<string, unknown> = {};
  /** The last query that was run, or tried. */
  query: string | undefined;
  #outcome: Outcome | undefined;
  #isJudged = false;

  constructor(graph: Graph, features: string) {
    this.graph = graph;
    this.features = features;
  }

  async setUp(query: string): Promise<void> {
    this.query = query;
    await this.graph.query(query, {}, { timeout: QUERY_TIMEOUT });
  }

  async execute(query: string): Promise<void> {
    if (this.#outcome) this.expectJudged();
    this.query = query;
    const before = await observe(this.graph);
    const ending = await this.graph.query(query, this.parameters, { timeout: QUERY_TIMEOUT }).then(
      (result) => ({ result }),
      (error: unknown) => ({ error }),
    );
    this.#outcome = { ...ending, effects: sideEffects(before, await observe(this.graph)) };
    this.#isJudged = false;
  }

  expectNoRows(): void {
    expectSameRows(formatRows(this.#result(), 'ordered'), []);
  }

  expectRows([header, ...body]: Step['table'], isInOrder: boolean, lists: ListOrder): void {
    const result = this.#result();
    if (JSON.stringify(result.columns) !== JSON.stringify(header)) {
      throw new Error(
        `Expected the columns ${JSON.stringify(header)}, but got ${JSON.stringify(result.columns)}`,
      );
    }
    const actual = formatRows(result, lists);
    const expected = body.map((cells) => formatRow(cells.map(parseValue), lists));
    if (isInOrder) expectSameRows(actual, expected);
    else expectSameRows(actual.sort(), expected.sort());
  }

  expectError(kind: string): void {
    const outcome = this.#lastOutcome();
    this.#isJudged = true;
    if ('result' in outcome) throw new Error(`Expected a ${kind}, but the query succeeded`);
    const { error } = outcome;
    if (!(error instanceof QueryError) || error.kind !== kind) {
      throw new Error(`Expected a ${kind}, but got ${describeError(error)}`, { cause: error });
    }
    this.expectSideEffects([]);
  }

  expectSideEffects(table: Step['table']): void {
    const format = (counts: readonly (readonly unknown[])[]): string =>
      counts
        .map((pair) => pair.join(' '))
        .sort()
        .join(', ') || 'none';
    const expected = format(table.filter(([, count]) => count !== '0'));
    const actual = format([...this.#lastOutcome().effects]);
    if (actual !== expected) throw new Error(`Expected the side effects ${expected}, but got ${actual}`);
  }

  /** A scenario that never looks at how its query ended would pass whatever happened. */
  expectJudged(): void {
    if (!this.#isJudged) throw new Error('The scenario expects neither a result nor an error of a query');
  }

  #result(): Result {
    const outcome = this.#lastOutcome();
    this.#isJudged = true;
    if ('result' in outcome) return outcome.result;
    throw new Error(`Expected a result, but got ${describeError(outcome.error)}`, { cause: outcome.error });
  }

  #lastOutcome(): Outcome {
    if (!this.#outcome) throw new Error('The scenario expects something before it has run a query');
    return this.#outcome;
  }
}

function describeError(error: unknown): string {
  return error instanceof QueryError ? `a ${error.kind}: ${error.message}` : String(error);
}

function formatRow(values: readonly unknown[], lists: ListOrder): string {
  return `| ${values.map((value) => formatValue(value, lists)).join(' | ')} |`;
}

function formatRows({ columns, rows }: Result, lists: ListOrder): string[] {
  return rows.map((row) =>
    formatRow(
      columns.map((column) => row[column]),
      lists,
    ),
  );
}

function expectSameRows(actual: readonly string[], expected: readonly string[]): void {
  if (actual.length === expected.length && actual.every((row, i) => row === expected[i])) return;
  const firstDifference = actual.findIndex((row, i) => row !== expected[i]);
  const start = Math.max(0, firstDifference - ROWS_SHOWN + 1);
  const show = (rows: readonly string[]): string =>
    [`${rows.length} ${rows.length === 1 ? 'row' : 'rows'}`, ...rows.slice(start, start + ROWS_SHOWN)].join(
      '\n  ',
    );
  throw new Error(`Expected ${show(expected)}\nbut got ${show(actual)}`);
}
