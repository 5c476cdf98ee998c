import { EdgeFinder } from '../../kernel/adjacency.js';
import type { NeighborBatch } from '../../storage/contract.js';
import { shortened } from '../execution/batch.js';
import { Output } from '../execution/output.js';
import { eachBatch, emitInParts } from '../execution/pipeline.js';
import { rowsWhere } from '../expressions/columns.js';
import { edgeLists } from '../expressions/elements.js';
import type { OperatorFactory } from './operator.js';

export const expand: OperatorFactory<'expand'> = ({ from, link, to }, _, isLive) => {
  const [keepsEdge, keepsEnd] = [isLive(link.variable), isLive(to)];
  return (run, emit) => ({
    push: (batch) =>
      eachBatch(run, run.reader.neighbors(batch.ids(from), link.direction, link.labels), (neighbors) => {
        const { inputs, runs } = neighbors;
        const output =
          runs.length === 1
            ? batch.repeat(inputs[0], runs[0].others.length)
            : batch.select(rowsOf(neighbors));
        if (keepsEnd) output.set(to, joined(neighbors, 'others', output.size));
        if (keepsEdge) output.set(link.variable, joined(neighbors, 'edges', output.size));
        return emit(output);
      }),
  });
};

/** For each edge of a batch, the position of its vertex. */
export function rowsOf({ inputs, runs }: NeighborBatch): number[] {
  let size = 0;
  for (let i = 0; i < runs.length; i++) size += runs[i].others.length;
  const rows = new Array<number>(size);
  for (let i = 0, at = 0; i < runs.length; i++) {
    for (const end = at + runs[i].others.length; at < end; at++) rows[at] = inputs[i];
  }
  return rows;
}

/** The other ends or the ids of all edges of a batch. */
export function joined({ runs }: NeighborBatch, part: 'others' | 'edges', size: number): readonly number[] {
  if (runs.length === 1) return runs[0][part];
  const ids = new Array<number>(size);
  for (let i = 0, at = 0; i < runs.length; i++) {
    const source = part === 'others' ? runs[i].others : runs[i].edges;
    for (let j = 0; j < source.length; j++) ids[at++] = source[j];
  }
  return ids;
}

export const expandInto: OperatorFactory<'expandInto'> = (operation) => (run, emit) => ({
  async push(batch) {
    const { from, link, to } = operation;
    const finder = run.note(operation, () => new EdgeFinder(link.direction, link.labels));
    const { rows, edges } = await finder.between(run.reader, batch.ids(from), batch.ids(to));
    return emitInParts(run, batch.select(rows).set(link.variable, edges), emit);
  },
});

export const edgeEnds: OperatorFactory<'edgeEnds'> =
  ({ from, link, to }) =>
  (run, emit) => ({
    async push(batch) {
      const labels = run.reader.storedEdgeLabels(link.labels);
      const output = new Output(run, batch, [from, to], emit);
      (await run.reader.view.edgeEnds(batch.ids(link.variable))).forEach((edge, row) => {
        if (!edge || (labels && !labels.includes(edge.label))) return;
        const { source, target } = edge;
        if (link.direction !== 'in') output.add(row, [source, target]);
        if (link.direction === 'in' || (link.direction === 'both' && source !== target))
          output.add(row, [target, source]);
      });
      return output.flush();
    },
  });

export const differentEdges: OperatorFactory<'differentEdges'> =
  ({ variable, others }) =>
  (_, emit) => ({
    push(batch) {
      for (const other of others) {
        const rows =
          variable.kind === 'edge' && other.kind === 'edge'
            ? rowsThatDiffer(batch.ids(variable), batch.ids(other))
            : rowsThatShareNone(edgeLists(batch, variable), edgeLists(batch, other));
        if (rows.length === 0) return true;
        batch = batch.keep(rows);
      }
      return emit(batch);
    },
  });

function rowsThatDiffer(left: readonly number[], right: readonly number[]): number[] {
  const rows = new Array<number>(left.length);
  let count = 0;
  for (let row = 0; row < left.length; row++) {
    if (left[row] !== right[row]) rows[count++] = row;
  }
  return shortened(rows, count);
}

type EdgeLists = readonly (readonly number[] | null)[];

function rowsThatShareNone(left: EdgeLists, right: EdgeLists): number[] {
  return rowsWhere(left, (edges, row) => !edges?.some((edge) => right[row]?.includes(edge)));
}
