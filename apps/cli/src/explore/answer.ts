import {
  type Graph,
  type PlanNode,
  type QueryOptions,
  type QueryResult,
  type ReadableGraph,
  type Row,
  StorageError,
} from '@edgewise/core';
import { asksForPlan, languageOf } from '../language/language-of.js';
import { writeSummary } from '../write-summary.js';
import { cellOf } from './cells.js';
import { PictureBuilder } from './picture.js';
import { type Answer, BOUNDS, type Cell, type PlanLine } from './protocol.js';

/** A graph that was opened with `integers: 'bigint'`, and what a call may do with it. */
export interface Access {
  readonly db: Graph;
  readonly isWritable: boolean;
  readonly signal?: AbortSignal;
}

/** Runs a query. One that only reads is stopped once it has given as many rows as the page shows. */
export async function answer({ db, isWritable, signal }: Access, text: string): Promise<Answer> {
  const options = { language: languageOf(text), signal };
  // Only a snapshot tells whether a query writes, by refusing it. A stream would not say what it wrote.
  const snapshot = await db.snapshot();
  let explained: QueryResult | undefined;
  try {
    if (asksForPlan(text)) return await answerWhole(snapshot, text, options);
    explained = await explain(snapshot, text, options);
    return await answerInPart(snapshot, text, options, explained);
  } catch (error) {
    if (!(error instanceof StorageError && error.code === 'READ_ONLY')) throw error;
  } finally {
    await snapshot.close();
  }
  if (isWritable) return answerWhole(db, text, options, explained);
  throw new StorageError(
    'READ_ONLY',
    'The explorer is read-only. To change the graph, start it with --write',
  );
}

async function answerInPart(
  graph: ReadableGraph,
  text: string,
  options: QueryOptions,
  explained?: QueryResult,
): Promise<Answer> {
  const start = performance.now();
  const shown = await take(graph, graph.stream(text, {}, options), explained?.columns);
  const milliseconds = performance.now() - start;
  return { ...shown, plan: linesOf(explained?.plan), changes: '', warnings: [], milliseconds };
}

async function answerWhole(
  graph: ReadableGraph,
  text: string,
  options: QueryOptions,
  explained?: QueryResult,
): Promise<Answer> {
  const start = performance.now();
  const result = await graph.query(text, {}, options);
  const milliseconds = performance.now() - start;
  return {
    ...(await take(graph, result.rows, result.columns)),
    plan: linesOf(result.plan ?? explained?.plan),
    changes: writeSummary([result]),
    warnings: result.warnings.map(({ message }) => message),
    milliseconds,
  };
}

/** What is wrong with a query is left for its run to say, which has the right line and column. */
function explain(
  graph: ReadableGraph,
  text: string,
  options: QueryOptions,
): Promise<QueryResult | undefined> {
  const asking =
    options.language === 'gremlin'
      ? `${text.trimEnd().replace(/(\.toList\(\))?;?$/, '')}\n.explain()`
      : `EXPLAIN ${text}`;
  return graph.query(asking, {}, options).catch(() => undefined);
}

async function take(
  graph: ReadableGraph,
  source: Iterable<Row> | AsyncIterable<Row>,
  knownColumns: readonly string[] | undefined,
): Promise<Pick<Answer, 'columns' | 'rows' | 'isPartial' | 'picture'>> {
  const picture = new PictureBuilder();
  const rows: Cell[][] = [];
  let columns = knownColumns;
  let room: number = BOUNDS.tableText;
  let isPartial = false;
  for await (const row of source) {
    isPartial = rows.length === BOUNDS.rows || room <= 0;
    if (isPartial) break;
    columns ??= Object.keys(row);
    const cells = columns.map((name) => cellOf(row[name], BOUNDS.cellText));
    room -= cells.reduce((sum, { text }) => sum + text.length, 0);
    rows.push(cells);
    picture.add(row);
  }
  return { columns: columns ?? [], rows, isPartial, picture: await picture.finish(graph) };
}

function linesOf(node: PlanNode | undefined, depth = 0): PlanLine[] {
  if (!node) return [];
  const { operator, details, index, estimatedRows, rows, time, children } = node;
  const line = { depth, operator, details, index, estimatedRows, rows, time };
  return [line, ...children.flatMap((child) => linesOf(child, depth + 1))];
}
