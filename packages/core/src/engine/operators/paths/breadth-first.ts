import { MemoryReservation } from '../../execution/run.js';
import type { Walk } from '../../planner/operation.js';
import type { Route } from './body.js';
import type { Hops } from './hops.js';

/** One way in which a search has come to a vertex in the fewest steps. */
interface Arrival {
  readonly vertex: number;
  readonly depth: number;
  readonly edge: number;
  /** The first arrival at the vertex before. */
  readonly from: Arrival | undefined;
  /** The next way that is as short. */
  other: Arrival | undefined;
}

const BYTES_PER_ARRIVAL = 120;

export interface SearchOptions {
  /** Find every shortest route, not just one. */
  readonly all: boolean;
  /** An edge that may not be taken. */
  readonly without?: number;
}

/** A search from one vertex, a level at a time. */
export class BreadthFirst {
  depth = 0;
  frontier: Arrival[];
  readonly reached = new Map<number, Arrival>();
  readonly memory: MemoryReservation;
  readonly #hops: Hops;
  readonly #backwards: boolean;
  readonly #options: SearchOptions;

  constructor(hops: Hops, origin: number, backwards: boolean, options: SearchOptions) {
    this.frontier = [{ vertex: origin, depth: 0, edge: -1, from: undefined, other: undefined }];
    this.reached.set(origin, this.frontier[0]);
    this.memory = new MemoryReservation(hops.run);
    this.#hops = hops;
    this.#backwards = backwards;
    this.#options = options;
  }

  /** Goes one level further. If one route is enough, it stops as soon as it comes to a vertex of `goal`. */
  async advance(goal?: ReadonlyMap<number, unknown>): Promise<void> {
    const { all, without } = this.#options;
    const last = this.frontier;
    const next: Arrival[] = (this.frontier = []);
    const depth = ++this.depth;
    const vertices = last.map(({ vertex }) => vertex);
    await this.#hops.each(vertices, this.#backwards, ({ inputs, runs }) => {
      for (let i = 0; i < runs.length; i++) {
        const { others, edges } = runs[i];
        const from = last[inputs[i]];
        this.memory.add(BYTES_PER_ARRIVAL * (all ? others.length : 0));
        for (let j = 0; j < others.length; j++) {
          const vertex = others[j];
          const known = this.reached.get(vertex);
          if ((known && !(all && known.depth === depth)) || edges[j] === without) continue;
          const arrival = { vertex, depth, edge: edges[j], from, other: known?.other };
          if (known) {
            known.other = arrival;
            continue;
          }
          this.reached.set(vertex, arrival);
          next.push(arrival);
          if (!all && goal?.has(vertex)) return false;
        }
      }
      return true;
    });
    this.memory.add(BYTES_PER_ARRIVAL * next.length);
  }
}

/** Every route from a search's origin to a vertex. It counts through the choices, so that no length is too great. */
export function* routesTo(end: Arrival): Generator<Route, void> {
  const steps = [end];
  for (;;) {
    for (let from = steps[steps.length - 1].from; from; from = from.from) steps.push(from);
    const walked = steps.toReversed();
    yield { vertices: walked.map(({ vertex }) => vertex), edges: walked.slice(1).map(({ edge }) => edge) };
    let other: Arrival | undefined;
    while (!other && steps.length > 0) other = steps.pop()?.other;
    if (!other) return;
    steps.push(other);
  }
}

/** Routes of one length. */
export interface Routes {
  readonly length: number;
  routes(): Iterable<Route>;
}

/** The shortest routes of at most `max` edges. It searches from both ends, always on the side that is smaller. */
export async function shortestBetween(
  hops: Hops,
  start: number,
  end: number,
  max: number,
  options: SearchOptions,
): Promise<Routes | undefined> {
  const forward = new BreadthFirst(hops, start, false, options);
  const backward = new BreadthFirst(hops, end, true, options);
  let meetings = start === end ? [start] : [];
  while (meetings.length === 0 && forward.depth + backward.depth < max) {
    const [near, far] =
      forward.frontier.length <= backward.frontier.length ? [forward, backward] : [backward, forward];
    if (near.frontier.length === 0) break;
    await near.advance(far.reached);
    if (near.frontier.length > 0) hops.body.checkHops(hops.run, forward.depth + backward.depth);
    meetings = near.frontier.map(({ vertex }) => vertex).filter((vertex) => far.reached.has(vertex));
  }
  forward.memory.release();
  backward.memory.release();
  if (meetings.length === 0) return undefined;

  function* routes(): Generator<Route, void> {
    for (const vertex of meetings) {
      const [there, back] = [forward.reached.get(vertex), backward.reached.get(vertex)];
      if (!there || !back) continue;
      for (const first of routesTo(there)) {
        for (const { vertices, edges } of routesTo(back)) {
          yield joinRoutes(first, { vertices: vertices.toReversed(), edges: edges.toReversed() });
        }
      }
    }
  }
  return { length: forward.depth + backward.depth, routes };
}

/**
 * The shortest routes that leave a vertex and come back to it.
 * @param wanted - `'some'` is content with a cycle of any length.
 */
export async function shortestCycles(
  hops: Hops,
  vertex: number,
  { link, mode }: Walk,
  wanted: 'all' | 'any' | 'some',
): Promise<Routes | undefined> {
  if (mode === 'acyclic' || link.max < 1) return undefined;
  const firsts: Route[] = [];
  await hops.each([vertex], false, ({ runs }) => {
    for (const { others, edges } of runs)
      edges.forEach((edge, i) => firsts.push({ vertices: [vertex, others[i]], edges: [edge] }));
    return true;
  });

  const all = wanted === 'all';
  let best: { first: Route; rest: Routes }[] = [];
  for (const first of firsts) {
    const max = best.length === 0 ? link.max - 1 : best[0].rest.length - (all ? 0 : 1);
    if (max < 0 || (wanted === 'some' && best.length > 0)) break;
    const without = mode === 'trail' ? first.edges[0] : undefined;
    const rest = await shortestBetween(hops, first.vertices[1], vertex, max, { all, without });
    if (!rest) continue;
    if (rest.length !== best.at(0)?.rest.length) best = [];
    best.push({ first, rest });
  }
  function* routes(): Generator<Route, void> {
    for (const { first, rest } of best) for (const route of rest.routes()) yield joinRoutes(first, route);
  }
  return best.length === 0 ? undefined : { length: 1 + best[0].rest.length, routes };
}

function joinRoutes(first: Route, second: Route): Route {
  return {
    vertices: first.vertices.concat(second.vertices.slice(1)),
    edges: first.edges.concat(second.edges),
  };
}
