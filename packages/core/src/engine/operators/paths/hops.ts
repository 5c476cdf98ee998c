import { OPPOSITE } from '../../../kernel/adjacency.js';
import type { NeighborBatch } from '../../../storage/contract.js';
import { type Batch, pick } from '../../execution/batch.js';
import type { Evaluator } from '../../execution/compiler.js';
import { eachBatch } from '../../execution/pipeline.js';
import type { Run } from '../../execution/run.js';
import { trueRows } from '../../expressions/columns.js';
import { joined, rowsOf } from '../expand.js';
import type { Body } from './body.js';

/** The edges that a breadth-first search may take for one row. The body is one edge. */
export class Hops {
  readonly run: Run;
  readonly body: Body;
  readonly #batch: Batch;
  readonly #row: number;

  constructor(run: Run, body: Body, batch: Batch, row: number) {
    this.run = run;
    this.body = body;
    this.#batch = batch;
    this.#row = row;
  }

  /** Hands over the edges that lead on from some vertices, or `backwards`, those that lead to them. */
  each(
    vertices: readonly number[],
    backwards: boolean,
    take: (batch: NeighborBatch) => boolean,
  ): Promise<boolean> {
    const { condition, links } = this.body;
    const { direction, labels } = links[0];
    const cursor = this.run.reader.neighbors(vertices, backwards ? OPPOSITE[direction] : direction, labels);
    if (!condition) return eachBatch(this.run, cursor, take);
    return eachBatch(this.run, cursor, async (batch) =>
      take(await this.#filter(condition, vertices, backwards, batch)),
    );
  }

  async #filter(
    condition: Evaluator,
    vertices: readonly number[],
    backwards: boolean,
    batch: NeighborBatch,
  ): Promise<NeighborBatch> {
    const inputs = rowsOf(batch);
    const others = joined(batch, 'others', inputs.length);
    const edges = joined(batch, 'edges', inputs.length);
    const [near, far] = backwards ? this.body.vertices.toReversed() : this.body.vertices;
    const rows = this.#batch.repeat(this.#row, inputs.length);
    rows.set(near, pick(vertices, inputs)).set(far, others).set(this.body.links[0].variable, edges);

    const kept = {
      inputs: [] as number[],
      runs: [] as { label: string; others: number[]; edges: number[] }[],
    };
    for (const row of trueRows(await condition(rows, this.run), this.run, 0)) {
      if (kept.inputs.at(-1) !== inputs[row]) {
        kept.inputs.push(inputs[row]);
        kept.runs.push({ label: '', others: [], edges: [] });
      }
      const run = kept.runs[kept.runs.length - 1];
      run.others.push(others[row]);
      run.edges.push(edges[row]);
    }
    return kept;
  }
}
