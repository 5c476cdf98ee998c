// The steps that hold traversers back in order to merge those that are equal.
import { MemoryReservation } from '../../../engine/execution/run.js';
import type { MaybePromise } from '../../../runtime/maybe-promise.js';
import { floatValue } from '../../../values/numbers.js';
import { Barrier } from '../builder/tokens.js';
import { BulkSet, mayBulk } from '../execution/bulking.js';
import type { TraversalCompiler } from '../execution/compiler.js';
import { identity, inParts, type StepOperator } from '../execution/stage.js';
import type { TraversalRun } from '../execution/traversal-run.js';
import { BYTES_PER_TRAVERSER, type Traverser } from '../execution/traverser.js';
import { OPERATORS } from '../items/operators.js';
import { integerArgument } from '../tree/arguments.js';
import { Param, token } from '../tree/signatures.js';
import type { Step } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { StepTable } from './descriptor.js';

/** How many different traversers are held to find equal ones, where the traversal has not asked for it. */
const BULKING_SIZE = 2 ** 17;

function withNormalSacks(run: TraversalRun, traversers: readonly Traverser[]): Traverser[] {
  const weights = traversers.map(({ sack, bulk }) => OPERATORS.mult(sack ?? null, floatValue(bulk), run));
  const total = weights.reduce((sum, weight) => OPERATORS.sum(sum, weight, run), null);
  return traversers.map((traverser, i) => traverser.withSack(OPERATORS.div(weights[i], total, run)));
}

/** Holds traversers back until there are `size` different ones, and merges those that are equal. */
function bulking(run: TraversalRun, size: number, isAskedFor: boolean, normalizes: boolean): StepOperator {
  return (emit) => {
    const buffer = new BulkSet(run, true, isAskedFor);
    const reservation = new MemoryReservation(run);
    const flush = (): MaybePromise<boolean> => {
      reservation.release();
      return inParts(run, normalizes ? withNormalSacks(run, buffer.take()) : buffer.take(), emit);
    };
    return {
      push(batch) {
        const before = buffer.size;
        for (const traverser of batch) buffer.add(traverser);
        reservation.add(BYTES_PER_TRAVERSER * (buffer.size - before));
        return buffer.size < size || flush();
      },
      end: flush,
    };
  };
}

function barrier(step: Step, { run }: TraversalCompiler): StepOperator {
  const given = step.args.at(0);
  const normalizes = given === Barrier.normSack;
  return bulking(
    run,
    given === undefined || normalizes ? Infinity : integerArgument(step, given),
    true,
    normalizes,
  );
}

export const BARRIER_STEPS = {
  barrier: {
    signatures: [[], [Param.integer], [token('Barrier')]],
    traits: Trait.stateful,
    compile: barrier,
  },
  bulk: {
    traits: Trait.unbatchable,
    compile: (_, compiler) =>
      mayBulk(compiler) ? bulking(compiler.run, BULKING_SIZE, false, false) : identity,
  },
} satisfies Partial<StepTable>;
