import { Output } from '../../execution/output.js';
import { eachRow } from '../../execution/pipeline.js';
import type { Walk } from '../../planner/operation.js';
import type { OperatorFactory } from '../operator.js';
import { Body, type Route } from './body.js';
import { BreadthFirst, type Routes, routesTo, shortestBetween, shortestCycles } from './breadth-first.js';
import { Hops } from './hops.js';

export const shortest: OperatorFactory<'shortest'> = (walk, compiler, isLive) => {
  const body = new Body(walk, compiler, isLive);
  const variables = walk.toIsBound ? body.lists : [...body.lists, walk.to];
  const wanted = walk.all ? 'all' : 'any';

  return (run, emit) => ({
    async push(batch) {
      const output = new Output(run, batch, variables, emit);
      const give = async (row: number, routes: Iterable<Route> = []): Promise<boolean> => {
        for (const route of routes) {
          const values = body.listsOf(route);
          if (!walk.toIsBound) values.push(route.vertices[route.edges.length]);
          output.add(row, values, 1 + route.edges.length / 16);
          if (output.isFull && !(await output.flush())) return false;
        }
        return true;
      };

      const searchRow = async (row: number): Promise<boolean> => {
        const hops = new Hops(run, body, batch, row);
        const start = batch.ids(walk.from)[row];
        const end = walk.toIsBound ? batch.ids(walk.to)[row] : start;
        if (!(await give(row, (await shortestRoutes(hops, walk, start, end, wanted))?.routes())))
          return false;
        if (walk.toIsBound) return true;

        const search = new BreadthFirst(hops, start, false, { all: walk.all });
        while (search.frontier.length > 0 && search.depth < walk.link.max) {
          await search.advance();
          if (search.frontier.length > 0) body.checkHops(run, search.depth);
          for (const arrival of search.frontier) if (!(await give(row, routesTo(arrival)))) return false;
        }
        search.memory.release();
        return true;
      };
      return (await eachRow(run, batch, searchRow)) && output.flush();
    },
  });
};

export function shortestRoutes(
  hops: Hops,
  walk: Walk,
  start: number,
  end: number,
  wanted: 'all' | 'any' | 'some',
): Promise<Routes | undefined> {
  if (start === end && walk.link.min > 0) return shortestCycles(hops, start, walk, wanted);
  return shortestBetween(hops, start, end, walk.link.max, { all: wanted === 'all' });
}
