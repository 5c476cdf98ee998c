import { hiddenVariable } from '../../execution/compiler.js';
import { SUM } from '../../functions/aggregates.js';
import type { Expression, Variable } from '../../ir/expression.js';
import type { Aggregate } from '../../ir/step.js';
import { isVolatile, variablesIn } from '../../ir/visit.js';
import { isRead, read } from '../expressions.js';
import type { Operation, Plan } from '../operation.js';
import { ignoresDuplicates, mentionsAny, positionAfter } from './stretch.js';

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
    // An EXISTS would rather stop at the first edge that passes.
    const where = following.some(({ kind }) => kind === 'aggregate') ? conditionsOn(listed, following) : [];
    const counter: Operation = {
      kind: 'degree',
      factors: [{ from, link, to, where, onward: [] }],
      variable: weight,
      rows,
    };
    return { listed, counter, replaces: 1 + where.length };
  });
}

/**
 * Before: expand (a)-[r]->(b), degree of b, sum of it
 * After:  degree of a in which each edge counts as the degree of its end, sum of it
 * Degrees of other vertices than b are multiplied in instead. So a tree is counted from its leaves, once for each
 * vertex. It takes in conditions as {@link degreeCounts} does.
 */
export function treeCounts(plan: Plan): Plan {
  const result = [...plan];
  for (let position = result.length - 1; position > 0; position--) {
    const degree = result[position];
    if (degree.kind !== 'degree') continue;
    const start = result.findLastIndex(({ kind }, i) => i < position && kind !== 'filter');
    const expansion = result[Math.max(0, start)];
    if (expansion.kind !== 'expand') continue;
    const { from, link, to, rows } = expansion;
    const listed = [link.variable, to];
    const where = conditionsOn(listed, result.slice(start + 1, position));
    const consumers = result.slice(position + 1, positionAfter(result, position, isProjection) + 1);
    if (where.length < position - start - 1 || mentionsAny(consumers, listed)) continue;
    if (!mentionsAny(consumers, [degree.variable])) continue;
    const onward = degree.factors.filter((factor) => factor.from === to);
    const factors = [
      { from, link, to, where, onward },
      ...degree.factors.filter((factor) => factor.from !== to),
    ];
    result.splice(start, position - start + 1, { ...degree, factors, rows });
    position = start + 1;
  }
  return result;
}

/** The conditions of the first operations, as long as those are filters that look at nothing but some variables. */
function conditionsOn(listed: readonly Variable[], operations: Plan): Expression[] {
  const where: Expression[] = [];
  for (const next of operations) {
    if (next.kind !== 'filter' || isVolatile(next)) break;
    if ([...variablesIn(next)].some((variable) => !listed.includes(variable))) break;
    where.push(next.condition);
  }
  return where;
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
      {
        kind: 'storedCount',
        element: 'edge',
        labels: next.factors[0].link.labels,
        variable: next.variable,
        rows: 1,
      },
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
  const [{ from, link, where, onward }] = degree.factors;
  return (
    degree.factors.length === 1 &&
    from === scan.variable &&
    link.direction !== 'both' &&
    where.length + onward.length === 0 &&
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
  if (consumer?.kind !== 'aggregate') return ignoresDuplicates(consumer) ? consumer : undefined;
  const countsRows = ({ callee, args, distinct }: Aggregate): boolean =>
    callee.countsRows === true &&
    !distinct &&
    args.every((argument) => listed.some((variable) => isRead(argument, variable)));
  if (
    !ignoresDuplicates({ ...consumer, aggregates: consumer.aggregates.filter((entry) => !countsRows(entry)) })
  )
    return undefined;
  const aggregates = consumer.aggregates.map((entry) =>
    countsRows(entry) ? { ...entry, callee: SUM, args: [read(weight)] } : entry,
  );
  return { ...consumer, aggregates };
}
