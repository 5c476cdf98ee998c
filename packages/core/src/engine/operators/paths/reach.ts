import type { Batch } from '../../execution/batch.js';
import { Numbering } from '../../execution/numbering.js';
import { eachRow, emitInParts } from '../../execution/pipeline.js';
import { MemoryReservation } from '../../execution/run.js';
import type { OperatorFactory } from '../operator.js';
import { Body } from './body.js';
import { Hops } from './hops.js';
import { shortestRoutes } from './shortest.js';

const BYTES_PER_VERTEX = 40;
const EXPECTED_VERTICES = 200;

/**
 * What a walk reaches, a trail that is no longer reaches too, so no edges need be remembered. The exception is
 * the start itself, which an undirected walk reaches by going back along its first edge.
 */
export const reach: OperatorFactory<'reach'> = (walk, compiler) => {
  const body = new Body(walk, compiler, () => false);
  const { min, max } = walk.link;
  const mayTurnBack = body.links[0].direction === 'both' && walk.mode === 'trail';

  return (run, emit) => {
    async function searchFrom(batch: Batch, row: number): Promise<boolean> {
      const hops = new Hops(run, body, batch, row);
      const start = batch.ids(walk.from)[row];
      const give = async (ends: readonly number[]): Promise<boolean> =>
        emitInParts(run, batch.repeat(row, ends.length).set(walk.to, ends), emit);
      if (walk.toIsBound) {
        return (
          !(await shortestRoutes(hops, walk, start, batch.ids(walk.to)[row], 'some')) ||
          emit(batch.repeat(row))
        );
      }

      const memory = new MemoryReservation(run);
      const seen = new Numbering();
      seen.ofKey(start, false, EXPECTED_VERTICES);
      let cameBack = false;
      for (let frontier = [start], depth = 1; frontier.length > 0 && depth <= max; depth++) {
        const next: number[] = [];
        await hops.each(frontier, false, ({ runs }) => {
          for (const { others } of runs) {
            for (let i = 0; i < others.length; i++) {
              const vertex = others[i];
              cameBack ||= vertex === start;
              if (seen.size === seen.ofKey(vertex, false, 0)) next.push(vertex);
            }
          }
          return true;
        });
        if (next.length > 0) body.checkHops(run, depth);
        memory.add(BYTES_PER_VERTEX * next.length);
        if (!(await give(next))) return false;
        frontier = next;
      }
      memory.release();

      if (min === 0) return give([start]);
      if (!cameBack || walk.mode === 'acyclic') return true;
      return (mayTurnBack && !(await shortestRoutes(hops, walk, start, start, 'some'))) || give([start]);
    }
    return { push: (batch) => eachRow(run, batch, (row) => searchFrom(batch, row)) };
  };
};
