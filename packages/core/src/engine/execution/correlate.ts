import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import { isRowwise, type Plan } from '../planner/operation.js';
import { type Batch, filled, type Liveness, sequence } from './batch.js';
import { type Compiler, hiddenVariable } from './compiler.js';
import { eachRow } from './pipeline.js';
import type { Run } from './run.js';

/** What is wanted after some matches: more, none for the rows of this pass, or none at all. */
export type Appetite = 'more' | 'next row' | 'stop';

/** Takes matches, with the row that each is for. Those rows never go down. */
export type TakeMatches = (matches: Batch, rows: readonly number[]) => MaybePromise<Appetite>;

/** Runs a plan for each row of a batch. Gives false if it was told to stop. */
export type Correlated = (run: Run, batch: Batch, take: TakeMatches) => MaybePromise<boolean>;

/** @param together - Pass all rows through the plan at once, which only a rowwise plan allows. */
export function correlate(
  compiler: Compiler,
  plan: Plan,
  isLive: Liveness,
  together = isRowwise(plan),
): Correlated {
  const origin = hiddenVariable('row');
  const pipeline = compiler.pipeline(plan, (variable) => variable === origin || isLive(variable));

  const pass = (
    run: Run,
    argument: Batch,
    take: (matches: Batch) => MaybePromise<Appetite>,
  ): MaybePromise<boolean> => {
    let appetite: Appetite = 'more';
    const sink = (matches: Batch): MaybePromise<boolean> =>
      andThen(take(matches), (next) => (appetite = next) === 'more');
    return andThen(pipeline.run(run, argument, sink), () => appetite !== 'stop');
  };

  if (!together) {
    return (run, batch, take) =>
      eachRow(run, batch, (row) =>
        pass(run, batch.repeat(row), (matches) => take(matches, filled(matches.size, row))),
      );
  }
  return (run, batch, take) => {
    // The plan works on a batch of its own, so that what it sets is not seen by the rows that it drops.
    const rows = sequence(0, batch.size);
    return pass(run, batch.select(rows).set(origin, rows), (matches) => take(matches, matches.ids(origin)));
  };
}
