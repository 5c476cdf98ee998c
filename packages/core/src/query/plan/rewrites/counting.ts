import type { Expression, Variable } from '../../checked/expression.js';
import type { Aggregate } from '../../checked/step.js';
import { isVolatile, variablesIn } from '../../checked/visit.js';
import { AGGREGATE_FUNCTIONS } from '../../functions/aggregates.js';
import type { AggregateFunction } from '../../functions/definition.js';
import { hiddenVariable } from '../../run/compiler.js';
import { isRead, read } from '../expressions.js';
import type { Operation, Plan } from '../operation.js';
import { ignoresRepeats, mentionsAny, positionAfter } from './stretch.js';

function builtin(name: string): AggregateFunction {
  return AGGREGATE_FUNCTIONS.filter((entry) => entry.name === name)[0];
}

export const COUNT = builtin('count');
export const SUM = builtin('sum');

/**
 * Before: expand (a)-[r]->(b), count(*) for each a
 * After:  degree of a, sum of it for each a
 * It takes along the conditions on the edge and its far end alone, and does not fire if anything else looks at them.
 */
export function degreeCounts(plan: Plan): Plan {
  return replaceCounted(plan, (operation, weight, following) => {
    if (operation.kind !== 'expand') return undefined;
    const { from, link, to, rows } = operation;
    const listed = [link.variable, to];
    const where: Expression[] = [];
    // An EXISTS would rather stop at the first edge that passes.
    const isCounted = following.some(({ kind }) => kind === 'aggregate');
    for (const next of isCounted ? following : []) {
      if (next.kind !== 'filter' || isVolatile(next)) break;
      if ([...variablesIn(next)].some((variable) => !listed.includes(variable))) break;
      where.push(next.condition);
    }
    const counter: Operation = { kind: 'degree', from, link, to, where, variable: weight, rows };
    return { listed, counter, replaces: 1 + where.length };
  });
}

/**
 * Before: scan (a:Person), count(*)
 * After:  the stored count of Person, sum of it
 * Likewise for edges, however they were to be found. It does not fire if anything filters or looks at them.
 */
export function storedCounts(plan: Plan): Plan {
  const withEdges = plan.flatMap((operation, position): Operation[] => {
    if (isAllDegrees(plan, position - 1)) return [];
    const next = plan[position + 1];
    if (!isAllDegrees(plan, position) || next.kind !== 'degree') return [operation];
    return [
      { kind: 'storedCount', element: 'edge', labels: next.link.labels, variable: next.variable, rows: 1 },
    ];
  });
  return replaceCounted(withEdges, (operation, weight, following) => {
    if (operation.kind !== 'scan') return undefined;
    const { element, label, variable } = operation;
    const counter: Operation = {
      kind: 'storedCount',
      element,
      labels: label === undefined ? label : [label],
      variable: weight,
      rows: 1,
    };
    const next = following.at(0);
    const hasOnePair =
      next?.kind === 'edgeEnds' &&
      next.link.variable === variable &&
      next.link.direction !== 'both' &&
      !next.link.labels;
    return hasOnePair
      ? { listed: [variable, next.from, next.to], counter, replaces: 2 }
      : { listed: [variable], counter, replaces: 1 };
  });
}

/** Whether every vertex is scanned here only for its degree to be summed. */
function isAllDegrees(plan: Plan, position: number): boolean {
  const [scan, degree] = position < 0 ? [] : plan.slice(position, position + 2);
  if (scan?.kind !== 'scan' || scan.label !== undefined || degree?.kind !== 'degree') return false;
  const end = positionAfter(plan, position + 1, isProjection);
  return (
    degree.from === scan.variable &&
    degree.link.direction !== 'both' &&
    degree.where.length === 0 &&
    !mentionsAny(plan.slice(position + 2, end + 1), [scan.variable])
  );
}

function isProjection(kind: Operation['kind']): boolean {
  return kind === 'project';
}

/** How many of the operations after a listing one its counter may stand for. */
const MOST_REPLACED = 8;

interface Replacement {
  /** The variables that are no longer bound. None of them could be null. */
  readonly listed: readonly Variable[];
  readonly counter: Operation;
  /** How many operations it stands for. */
  readonly replaces: number;
}

/** Replaces operations that list rows only for them to be counted, by one that gives their number as a weight. */
function replaceCounted(
  plan: Plan,
  replacementOf: (operation: Operation, weight: Variable, following: Plan) => Replacement | undefined,
): Plan {
  const result = [...plan];
  for (let position = 0; position < result.length; position++) {
    const weight = hiddenVariable('count');
    const following = result.slice(position + 1, position + 1 + MOST_REPLACED);
    const replacement = replacementOf(result[position], weight, following);
    if (!replacement) continue;
    const { listed, counter, replaces } = replacement;
    const end = positionAfter(result, position + replaces - 1, isProjection);
    const consumer = weighted(result.at(end), listed, weight);
    if (!consumer || mentionsAny([result.slice(position + replaces, end), consumer], listed)) continue;
    result[end] = consumer;
    result.splice(position, replaces, counter);
  }
  return result;
}

/** The consumer of rows that each stand for `weight` of them, if there can be one. */
function weighted(
  consumer: Operation | undefined,
  listed: readonly Variable[],
  weight: Variable,
): Operation | undefined {
  if (consumer?.kind !== 'aggregate') return ignoresRepeats(consumer) ? consumer : undefined;
  const countsRows = ({ callee, args, distinct }: Aggregate): boolean =>
    callee === COUNT &&
    !distinct &&
    args.every((argument) => listed.some((variable) => isRead(argument, variable)));
  if (!ignoresRepeats({ ...consumer, aggregates: consumer.aggregates.filter((entry) => !countsRows(entry)) }))
    return undefined;
  const aggregates = consumer.aggregates.map((entry) =>
    countsRows(entry) ? { ...entry, callee: SUM, args: [read(weight)] } : entry,
  );
  return { ...consumer, aggregates };
}
