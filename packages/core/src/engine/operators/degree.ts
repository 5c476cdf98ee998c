import { LimitError } from '../../errors/errors.js';
import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import { Batch, filled, pick } from '../execution/batch.js';
import { boundedBy } from '../execution/bounded.js';
import { type Compiler, hiddenVariable } from '../execution/compiler.js';
import { firstRows, Grouper } from '../execution/grouper.js';
import { eachBatch } from '../execution/pipeline.js';
import type { Run } from '../execution/run.js';
import { rowsWhere } from '../expressions/columns.js';
import { compileSelection } from '../expressions/selection.js';
import type { Counted } from '../planner/operation.js';
import { joined, rowsOf } from './expand.js';
import type { OperatorFactory } from './operator.js';

/** How many vertices' counts are remembered at a time. */
const MOST_REMEMBERED = 2 ** 18;

type Counter = (run: Run, ids: readonly number[]) => MaybePromise<readonly number[]>;

/** The rows of a batch whose count is not 0, and their counts. Without `rows`, it is all of them. */
interface Weighed {
  readonly rows?: readonly number[];
  readonly weights: readonly number[];
}

type Weigher = (run: Run, batch: Batch) => MaybePromise<Weighed>;

export const degree: OperatorFactory<'degree'> = ({ factors, variable }, compiler) => {
  const weigh = weigherFor(factors, compiler);
  return (run, emit) => ({
    push: (batch) =>
      andThen(
        weigh(run, batch),
        ({ rows, weights }) =>
          weights.length === 0 || emit((rows ? batch.keep(rows) : batch).set(variable, weights)),
      ),
  });
};

/** A factor is counted only for the rows that the earlier ones have left, as its conditions might fail for others. */
function weigherFor([first, ...rest]: readonly Counted[], compiler: Compiler): Weigher {
  const count = counterFor(first, compiler);
  const weighFirst: Weigher = (run, batch) =>
    andThen(count(run, batch.ids(first.from)), (degrees) => {
      if (!degrees.includes(0)) return { weights: degrees };
      const rows = rowsWhere(degrees, (edges) => edges > 0);
      return { rows, weights: pick(degrees, rows) };
    });
  if (rest.length === 0) return weighFirst;
  const weighRest = weigherFor(rest, compiler);
  return async (run, batch) => {
    const left = await weighFirst(run, batch);
    if (left.weights.length === 0) return left;
    const { rows, weights } = await weighRest(run, left.rows ? batch.keep(left.rows) : batch);
    return {
      rows: left.rows && rows ? pick(left.rows, rows) : (left.rows ?? rows),
      weights: exact(weights.map((weight, i) => weight * left.weights[rows ? rows[i] : i])),
    };
  };
}

function exact(counts: number[]): number[] {
  if (counts.every(Number.isSafeInteger)) return counts;
  throw new LimitError('TOO_LARGE', 'A pattern has more than 2^53 matches at one vertex, too many to count');
}

function counterFor(operation: Counted, compiler: Compiler): Counter {
  if (operation.where.length + operation.onward.length > 0)
    return onceForEach(countPassing(operation, compiler));
  const { direction, labels } = operation.link;
  if (direction !== 'both') return (run, ids) => run.reader.degrees(ids, direction, labels);
  // The stored degrees of both directions would count a self-loop twice.
  return onceForEach(async (run, ids) => {
    const degrees = filled(ids.length, 0);
    await eachBatch(run, run.reader.neighbors(ids, direction, labels), ({ inputs, runs }) => {
      for (let i = 0; i < runs.length; i++) degrees[inputs[i]] += runs[i].others.length;
      return true;
    });
    return degrees;
  });
}

function countPassing({ link, to, where, onward }: Counted, compiler: Compiler): Counter {
  const selections = where.map((condition) => compileSelection(condition, compiler));
  const weigh = onward.length > 0 && weigherFor(onward, compiler);
  const owner = hiddenVariable('owner');
  return async (run, ids) => {
    const degrees = filled(ids.length, 0);
    const count = boundedBy(run, [to, link.variable], async (edges) => {
      for (const select of selections) {
        const rows = await select(edges, run);
        if (rows.length === 0) return true;
        edges = edges.keep(rows);
      }
      const owners = edges.ids(owner);
      if (!weigh) {
        for (let i = 0; i < owners.length; i++) degrees[owners[i]]++;
        return true;
      }
      const { rows, weights } = await weigh(run, edges);
      for (let i = 0; i < weights.length; i++) degrees[owners[rows ? rows[i] : i]] += weights[i];
      return true;
    });
    await eachBatch(run, run.reader.neighbors(ids, link.direction, link.labels), (neighbors) => {
      const owners = rowsOf(neighbors);
      return count(
        new Batch(owners.length)
          .set(owner, owners)
          .set(to, joined(neighbors, 'others', owners.length))
          .set(link.variable, joined(neighbors, 'edges', owners.length)),
      );
    });
    return weigh ? exact(degrees) : degrees;
  };
}

/** At the end of a long pattern, the same vertices come again and again. */
function onceForEach(count: Counter): Counter {
  const nothing = (): { grouper: Grouper; counts: number[] } => ({ grouper: new Grouper(), counts: [] });
  return (run, ids) => {
    const known = run.noteUntilWrite(count, nothing);
    if (known.counts.length > MOST_REMEMBERED) Object.assign(known, nothing());
    const { grouper, counts } = known;
    const groups = grouper.groups([ids], ids.length);
    const fresh = pick(ids, firstRows(groups, counts.length));
    if (fresh.length === 0) return pick(counts, groups);
    return andThen(count(run, fresh), (found) => {
      for (let i = 0; i < found.length; i++) counts.push(found[i]);
      return pick(counts, groups);
    });
  };
}
