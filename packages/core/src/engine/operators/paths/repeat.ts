// Lists all walks, depth first, so that memory does not grow with their number. A chunk of walks is taken one
// edge further at a time. A walk that is complete stays in its chunk, in front of its continuations, so the
// order of the rows does not depend on where chunks and the backend's batches happen to end.
import type { Cursor, NeighborBatch } from '../../../storage/contract.js';
import { type Batch, BATCH_SIZE } from '../../execution/batch.js';
import { Output } from '../../execution/output.js';
import type { Run } from '../../execution/run.js';
import { trueRows } from '../../expressions/columns.js';
import type { RepeatLink } from '../../ir/pattern.js';
import type { Walk } from '../../planner/operation.js';
import type { OperatorFactory } from '../operator.js';
import { Body } from './body.js';
import { extended, routeOf, startAt, type Trail, usesEdge, usesVertex } from './trail.js';

/** Walks in order. Those of length `depth` are still to be extended, and shorter ones only to be emitted. */
interface Chunk {
  readonly depth: number;
  readonly trails: readonly Trail[];
}

/** Lets a search for shortest matches hold a repeat to fewer repetitions than it may have. */
export interface DepthLimit {
  repetitions: number;
  /** Set when a walk has been stopped by it. */
  wasReached: boolean;
}

export function depthLimitOf(run: Run, link: RepeatLink): DepthLimit {
  return run.note(link, () => ({ repetitions: Infinity, wasReached: false }));
}

const BYTES_PER_TRAIL = 100;

export const repeat: OperatorFactory<'repeat'> = (walk, compiler, isLive) => {
  const body = new Body(walk, compiler, isLive);
  const period = body.links.length;
  const variables = walk.toIsBound ? body.lists : [...body.lists, walk.to];

  return (run, emit) => {
    const depthLimit = depthLimitOf(run, walk.link);

    async function search(batch: Batch, levels: Level[]): Promise<boolean> {
      const output = new Output(run, batch, variables, emit);
      const targets = walk.toIsBound ? batch.ids(walk.to) : undefined;
      const isComplete = (trail: Trail): boolean =>
        trail.length >= walk.link.min * period &&
        trail.length % period === 0 &&
        (!targets || targets[trail.row] === trail.vertex);
      const maxDepth = Math.min(walk.link.max, depthLimit.repetitions) * period;

      let chunk: Chunk = {
        depth: 0,
        trails: batch.ids(walk.from).map((vertex, row) => startAt(vertex, row)),
      };
      for (;;) {
        const { depth, trails } =
          chunk.depth > 0 && chunk.depth % period === 0 ? await checked(chunk, body, batch, run) : chunk;
        const firstOpen = trails.findIndex((trail) => trail.length === depth);
        if (firstOpen >= 0) body.checkHops(run, depth);
        if (firstOpen >= 0 && depth === maxDepth && depthLimit.repetitions < walk.link.max)
          depthLimit.wasReached = true;

        const settled = firstOpen < 0 || depth === maxDepth ? trails.length : firstOpen;
        for (let i = 0; i < settled; i++) {
          const trail = trails[i];
          if (!isComplete(trail)) continue;
          const values = body.lists.length > 0 ? body.listsOf(routeOf(trail)) : [];
          if (!targets) values.push(trail.vertex);
          output.add(trail.row, values, body.lists.length > 0 ? 1 + trail.length / 16 : 1);
          if (output.isFull && !(await output.flush())) return false;
        }
        if (settled < trails.length)
          levels.push(new Level(run, walk, body, { depth, trails: trails.slice(settled) }, isComplete));

        const level = levels.at(-1);
        if (!level) return await output.flush();
        chunk = await level.next();
        if (level.isDone) await levels.pop()?.close();
        await run.pause();
      }
    }

    return {
      async push(batch) {
        const levels: Level[] = [];
        try {
          return await search(batch, levels);
        } finally {
          for (const level of levels) await level.close();
        }
      },
    };
  };
};

/** Drops the walks whose last repetition does not meet the body's condition. */
async function checked({ depth, trails }: Chunk, body: Body, batch: Batch, run: Run): Promise<Chunk> {
  const repeatsVariable = new Set(body.vertices).size < body.vertices.length;
  if (!body.condition && !repeatsVariable) return { depth, trails };
  const period = body.links.length;
  const agrees = (vertices: readonly number[]): boolean =>
    body.vertices.every((variable, i) => vertices[i] === vertices[body.vertices.indexOf(variable)]);
  let open = trails
    .filter((trail) => trail.length === depth)
    .map((trail) => ({ trail, route: routeOf(trail, period) }));
  if (repeatsVariable) open = open.filter(({ route }) => agrees(route.vertices));

  if (body.condition && open.length > 0) {
    const rows = batch.select(open.map(({ trail }) => trail.row));
    body.vertices.forEach((variable, i) =>
      rows.set(
        variable,
        open.map(({ route }) => route.vertices[i]),
      ),
    );
    body.links.forEach(({ variable }, i) =>
      rows.set(
        variable,
        open.map(({ route }) => route.edges[i]),
      ),
    );
    open = trueRows(await body.condition(rows, run), run, 0).map((row) => open[row]);
  }
  const kept = new Set(open.map(({ trail }) => trail));
  return { depth, trails: trails.filter((trail) => trail.length < depth || kept.has(trail)) };
}

/** Takes the walks of a chunk one edge further, a chunk at a time. */
class Level {
  isDone = false;
  readonly #run: Run;
  readonly #mode: Walk['mode'];
  readonly #chunk: Chunk;
  readonly #isComplete: (trail: Trail) => boolean;
  /** The positions in the chunk of the walks that are extended. */
  readonly #open: number[] = [];
  readonly #cursor: Cursor<NeighborBatch>;
  #passed = 0;

  constructor(run: Run, { mode }: Walk, body: Body, chunk: Chunk, isComplete: (trail: Trail) => boolean) {
    const { depth, trails } = chunk;
    const { direction, labels } = body.links[depth % body.links.length];
    run.reserve(BYTES_PER_TRAIL * trails.length);
    trails.forEach((trail, i) => trail.length === depth && this.#open.push(i));
    this.#run = run;
    this.#mode = mode;
    this.#chunk = chunk;
    this.#isComplete = isComplete;
    this.#cursor = run.reader.neighbors(
      this.#open.map((i) => trails[i].vertex),
      direction,
      labels,
    );
  }

  async next(): Promise<Chunk> {
    const trails: Trail[] = [];
    while (trails.length < BATCH_SIZE && !this.isDone) {
      const batch = await this.#cursor.next();
      if (batch) this.#extend(batch, trails);
      else this.#passOn(this.#chunk.trails.length, trails);
      this.isDone = !batch;
    }
    return { depth: this.#chunk.depth + 1, trails };
  }

  async close(): Promise<void> {
    this.#run.reserve(-BYTES_PER_TRAIL * this.#chunk.trails.length);
    await this.#cursor.close();
  }

  #extend({ inputs, runs }: NeighborBatch, trails: Trail[]): void {
    runs.forEach(({ others, edges }, i) => {
      const position = this.#open[inputs[i]];
      const trail = this.#chunk.trails[position];
      this.#passOn(position + 1, trails);
      for (let j = 0; j < edges.length; j++) {
        if (this.#mode === 'trail' && usesEdge(trail, edges[j])) continue;
        if (this.#mode === 'acyclic' && usesVertex(trail, others[j])) continue;
        trails.push(extended(trail, edges[j], others[j]));
      }
    });
  }

  /** Carries the complete walks before a position over into the next chunk. */
  #passOn(end: number, trails: Trail[]): void {
    for (; this.#passed < end; this.#passed++) {
      const trail = this.#chunk.trails[this.#passed];
      if (this.#isComplete(trail)) trails.push(trail);
    }
  }
}
