import type { MaybePromise } from '../../storage/contract.js';
import { andThen } from '../../storage/maybe-promise.js';
import { rowsWhere } from '../evaluate/columns.js';
import { compileSelection } from '../evaluate/selection.js';
import type { OperationOf } from '../plan/operation.js';
import { Batch, filled, pick } from '../run/batch.js';
import type { Compiler } from '../run/compiler.js';
import { firstRows, Grouper } from '../run/grouper.js';
import { eachBatch } from '../run/pipeline.js';
import type { Run } from '../run/run.js';
import { joined, rowsOf } from './expand.js';
import type { OperatorFactory } from './operator.js';

type Counter = (run: Run, ids: readonly number[]) => MaybePromise<readonly number[]>;

export const degree: OperatorFactory<'degree'> = (operation, compiler) => {
  const count = counterFor(operation, compiler);
  const { from, variable } = operation;
  return (run, emit) => ({
    push: (batch) =>
      andThen(count(run, batch.ids(from)), (degrees) => {
        if (!degrees.includes(0)) return emit(batch.set(variable, degrees));
        const rows = rowsWhere(degrees, (edges) => edges > 0);
        return rows.length === 0 || emit(batch.keep(rows).set(variable, pick(degrees, rows)));
      }),
  });
};

function counterFor(operation: OperationOf<'degree'>, compiler: Compiler): Counter {
  if (operation.where.length > 0) return onceForEach(countPassing(operation, compiler));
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

function countPassing({ link, to, where }: OperationOf<'degree'>, compiler: Compiler): Counter {
  const selections = where.map((condition) => compileSelection(condition, compiler));
  return async (run, ids) => {
    const degrees = filled(ids.length, 0);
    await eachBatch(run, run.reader.neighbors(ids, link.direction, link.labels), async (neighbors) => {
      let owners = rowsOf(neighbors);
      let edges = new Batch(owners.length)
        .set(to, joined(neighbors, 'others', owners.length))
        .set(link.variable, joined(neighbors, 'edges', owners.length));
      for (const select of selections) {
        const rows = await select(edges, run);
        if (rows.length === 0) return true;
        if (rows.length < owners.length) owners = pick(owners, rows);
        edges = edges.keep(rows);
      }
      for (let i = 0; i < owners.length; i++) degrees[owners[i]]++;
      return true;
    });
    return degrees;
  };
}

/** At the end of a long pattern, the same vertices come again and again. */
function onceForEach(count: Counter): Counter {
  return (run, ids) => {
    const groups = new Grouper().groups([ids], ids.length);
    return andThen(count(run, pick(ids, firstRows(groups, 0))), (degrees) => pick(degrees, groups));
  };
}
