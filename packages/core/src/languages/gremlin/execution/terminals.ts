// The ways to run a traversal: each takes its results differently.
import { BATCH_SIZE } from '../../../engine/execution/batch.js';
import { bounded } from '../../../engine/execution/bounded.js';
import { pulled } from '../../../engine/execution/pulled.js';
import type { PlanNode } from '../../../engine/result.js';
import { TraversalError } from '../../../errors/errors.js';
import { andThen, type MaybePromise } from '../../../runtime/maybe-promise.js';
import { describeSteps } from '../explain.js';
import type { Item } from '../items/item.js';
import { sizeOfItem } from '../items/stored.js';
import { toResults } from '../items/to-results.js';
import { newStep } from '../steps/table.js';
import { optimise } from '../strategies/optimisations.js';
import type { Steps } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import { TraversalCompiler } from './compiler.js';
import { Frame } from './frame.js';
import { eachPosition, emitAny, inParts, ITEMS, pass, type Push } from './stage.js';
import { StepProfile } from './step-profile.js';
import type { TraversalRun } from './traversal-run.js';
import { EMPTY_PATH, NOTHING, totalBulk, Traverser } from './traverser.js';

/** Runs some steps, and makes something of their results. */
export type Execution<R> = (run: TraversalRun, steps: Steps) => MaybePromise<R>;

const BYTES_PER_RESULT = 16;

/** How much larger than an item its result is, beside the values of an element's properties. */
const RESULT_GROWTH = 4;

function optimised(run: TraversalRun, steps: Steps): Steps {
  return optimise(steps, run.reader.catalog, run.settings.without, run);
}

function produce(
  run: TraversalRun,
  steps: Steps,
  sink: Push,
  stepProfile?: StepProfile,
): MaybePromise<unknown> {
  const compiler = new TraversalCompiler(run, steps, newStep, stepProfile);
  if (compiler.traits & Trait.needsPaths) run.initialHistory = EMPTY_PATH;
  const seed = new Traverser(NOTHING, 1, run.initialHistory, run.settings.sack?.initial, 0);
  const take: Push = (batch) =>
    batch.some(isSeed)
      ? emitAny(
          sink,
          batch.filter((traverser) => !isSeed(traverser)),
        )
      : sink(batch);
  return pass(compiler.chain(steps), [seed], new Frame(), take);
}

function isSeed({ item }: Traverser): boolean {
  return item === NOTHING;
}

/** Elements are read at the end, so that they show all that the traversal has written. */
function convert(run: TraversalRun, items: readonly Item[]): MaybePromise<unknown[]> {
  if (items.length <= BATCH_SIZE) return toResults(run, items);
  const results: unknown[] = [];
  const converting = inParts(run, items, (part) =>
    andThen(
      toResults(run, part, (bytes) => run.reserve(bytes)),
      (converted) => {
        run.reserve(part.length * RESULT_GROWTH * sizeOfItem(part[0]));
        return results.push(...converted) > 0;
      },
    ),
  );
  return andThen(converting, () => results);
}

/** The first results, up to an amount. A traversal that writes still runs to its end. */
export function collect(amount: number): Execution<unknown[]> {
  return (run, steps) => {
    const items: Item[] = [];
    const running = produce(run, optimised(run, steps), (batch) => {
      run.reserve(
        Math.min(totalBulk(batch), amount - items.length) * (BYTES_PER_RESULT + sizeOfItem(batch[0].item)),
      );
      for (const { item, bulk } of batch)
        for (let i = 0; i < bulk && items.length < amount; i++) items.push(item);
      return items.length < amount || run.writer !== undefined;
    });
    return andThen(running, () => convert(run, items));
  };
}

export const iterate: Execution<unknown> = (run, steps) => produce(run, optimised(run, steps), () => true);

export const one: Execution<unknown> = (run, steps) => {
  let count = 0;
  let only: Item = null;
  const running = produce(run, optimised(run, steps), (batch) => {
    count += totalBulk(batch);
    only = batch[0].item;
    return true;
  });
  return andThen(running, () => {
    if (count === 1) return andThen(toResults(run, [only]), ([result]) => result);
    throw new TraversalError('NOT_ONE', `Expected one result, but the traversal has ${count}`, { count });
  });
};

export const explain: Execution<PlanNode> = (run, steps) => {
  const plan = optimised(run, steps);
  // Compiling finds the arguments that are wrong.
  new TraversalCompiler(run, plan, newStep, undefined).chain(plan);
  return describeSteps(plan, undefined);
};

export const profile: Execution<PlanNode> = (run, steps) => {
  const plan = optimised(run, steps);
  const stepProfile = new StepProfile();
  return andThen(
    produce(run, plan, () => true, stepProfile),
    () => describeSteps(plan, stepProfile),
  );
};

/** The results of a traversal that only reads, in batches. It goes on only as they are taken. */
export function batchesOfResults(run: TraversalRun, steps: Steps): AsyncGenerator<readonly unknown[], void> {
  return pulled((handOver) => {
    const give = bounded(run, ITEMS, (items) => andThen(toResults(run, items), handOver));
    const giveCopies = ({ item, bulk }: Traverser): MaybePromise<boolean> =>
      eachPosition(run, Math.ceil(bulk / BATCH_SIZE), (part) =>
        give(new Array<Item>(Math.min(BATCH_SIZE, bulk - part * BATCH_SIZE)).fill(item)),
      );
    let isWanted = true;
    const take: Push = (batch) =>
      inParts(run, batch, (part) => {
        if (totalBulk(part) > 4 * BATCH_SIZE)
          return eachPosition(run, part.length, (i) => giveCopies(part[i]));
        return give(part.flatMap(({ item, bulk }) => new Array<Item>(bulk).fill(item)));
      });
    return produce(
      run,
      optimised(run, steps),
      (batch) => isWanted && andThen(take(batch), (more) => (isWanted = more)),
    );
  });
}
