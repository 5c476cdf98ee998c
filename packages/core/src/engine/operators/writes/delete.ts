import { QueryError } from '../../../errors/query-error.js';
import type { EdgeEnds } from '../../../storage/contract.js';
import { inBatches } from '../../../storage/cursors.js';
import { RECORDS_AT_ONCE } from '../../../storage/record-sizes.js';
import { describeValue } from '../../../values/describe.js';
import type { EdgeRef, PathRef, VertexRef } from '../../../values/references.js';
import { isList, typeOf, type Value } from '../../../values/value.js';
import { eachBatch } from '../../execution/pipeline.js';
import type { Run } from '../../execution/run.js';
import { evaluateAll } from '../../expressions/columns.js';
import type { OperatorFactory } from '../operator.js';

interface Doomed {
  readonly vertex: number[];
  readonly edge: number[];
}

const BYTES_PER_DELETED = 50;

/** All rows are looked at before anything is deleted, so that no row meets what another has deleted. */
export const remove: OperatorFactory<'delete'> = ({ detach, targets }, compiler) => {
  const evaluators = targets.map((target) => compiler.expression(target));
  return (run, emit) => {
    const doomed: Doomed = { vertex: [], edge: [] };
    return {
      async push(batch) {
        (await evaluateAll(evaluators, batch, run)).forEach((column, i) => {
          for (const value of column) collect(value, doomed, run, targets[i].offset);
        });
        return emit(batch);
      },
      end: () => deleteAll(doomed, detach, run),
    };
  };
};

function collect(value: Value, doomed: Doomed, run: Run, offset: number): void {
  const type = typeOf(value);
  if (type === 'vertex' || type === 'edge') {
    doomed[type].push((value as VertexRef | EdgeRef).id);
  } else if (type === 'path') {
    for (const id of (value as PathRef).vertices) doomed.vertex.push(id);
    for (const id of (value as PathRef).edges) doomed.edge.push(id);
  } else if (isList(value)) {
    for (const item of value) collect(item, doomed, run, offset);
  } else if (value !== null) {
    const message = `Only vertices, edges and paths can be deleted, not ${describeValue(value)}`;
    throw run.located(new QueryError('TypeError', message), offset);
  }
}

async function deleteAll(doomed: Doomed, detach: boolean, run: Run): Promise<void> {
  const writer = run.requireWriter();
  const deleted = (run.deleted ??= { vertex: new Set(), edge: new Map() });
  run.reserve(BYTES_PER_DELETED * (doomed.vertex.length + doomed.edge.length));
  const vertices = [...new Set(doomed.vertex)];

  for (const ids of inBatches(doomed.edge, RECORDS_AT_ONCE)) {
    (await writer.view.edgeEnds(ids)).forEach((ends, i) => ends && deleted.edge.set(ids[i], ends));
    await writer.removeEdges(ids);
    if (run.undetached?.length) await deleteFreedEnds(ids, run);
  }
  for (const id of vertices) deleted.vertex.add(id);
  for (const ids of inBatches(vertices, RECORDS_AT_ONCE)) {
    if (detach) {
      await noteEdgesOf(ids, deleted.edge, run);
      await writer.removeVertices(ids);
    } else {
      const degrees = await writer.degrees(ids, 'both');
      (run.undetached ??= []).push(...ids.filter((_, i) => degrees[i] > 0));
      await writer.removeVertices(ids.filter((_, i) => degrees[i] === 0));
    }
  }
}

/** A vertex that was deleted earlier goes with its last edge, so that later clauses no longer find it. */
async function deleteFreedEnds(edges: readonly number[], run: Run): Promise<void> {
  const writer = run.requireWriter();
  const ends = edges.flatMap((id) => {
    const edge = run.deleted?.edge.get(id);
    return edge ? [edge.source, edge.target] : [];
  });
  for (const ids of inBatches([...new Set(ends)].filter((id) => run.deleted?.vertex.has(id)))) {
    const degrees = await writer.degrees(ids, 'both');
    await writer.removeVertices(ids.filter((_, i) => degrees[i] === 0));
  }
}

async function noteEdgesOf(ids: readonly number[], deleted: Map<number, EdgeEnds>, run: Run): Promise<void> {
  for (const direction of ['out', 'in'] as const) {
    await eachBatch(run, run.reader.neighbors(ids, direction), ({ inputs, runs }) => {
      runs.forEach(({ label, others, edges }, i) => {
        const id = ids[inputs[i]];
        run.reserve(BYTES_PER_DELETED * edges.length);
        edges.forEach((edge, j) => {
          deleted.set(
            edge,
            direction === 'out'
              ? { label, source: id, target: others[j] }
              : { label, source: others[j], target: id },
          );
        });
      });
      return true;
    });
  }
}

/** Ends a statement: the vertices that it deleted while they had edges must have none by now. */
export async function deleteUndetached(run: Run): Promise<void> {
  if (!run.undetached) return;
  const writer = run.requireWriter();
  const position = (await writer.degrees(run.undetached, 'both')).findIndex((degree) => degree > 0);
  if (position >= 0) {
    const message = `The vertex ${run.undetached[position]} cannot be deleted, because it still has edges`;
    throw new QueryError('ConstraintVerificationFailed', `${message}. DETACH DELETE deletes them with it`);
  }
  await writer.removeVertices(run.undetached);
}
