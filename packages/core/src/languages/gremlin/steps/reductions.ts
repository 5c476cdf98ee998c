import { LimitError } from '../../../errors/errors.js';
import { andThen, type MaybePromise } from '../../../runtime/maybe-promise.js';
import { floatValue, toDouble } from '../../../values/numbers.js';
import type { StepCompiler, TraversalCompiler } from '../execution/compiler.js';
import { wrongInput } from '../execution/elements.js';
import type { Frame } from '../execution/frame.js';
import { mappingItems, type StepOperator } from '../execution/stage.js';
import type { TraversalRun } from '../execution/traversal-run.js';
import { totalBulk, type TraverserBatch } from '../execution/traverser.js';
import { isNumber } from '../items/comparison.js';
import { type Item, unfolded } from '../items/item.js';
import { type Combine, operatorOf, OPERATORS } from '../items/operators.js';
import { sizeOfItem } from '../items/stored.js';
import { itemArgument, tokenArgument } from '../tree/arguments.js';
import { NO_ARGUMENTS, Param, token } from '../tree/signatures.js';
import type { Step } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { StepDescriptor, StepTable } from './descriptor.js';

/** Makes one item of all the traversers of a pass. */
export interface Reducer {
  add(batch: TraverserBatch): MaybePromise<unknown>;
  result(): MaybePromise<Item | undefined>;
}

export function reducingBarrier(run: TraversalRun, start: (frame: Frame) => Reducer): StepOperator {
  return (emit, frame) => {
    const reducer = start(frame);
    return {
      push: (batch) => andThen(reducer.add(batch), () => true),
      end: () => andThen(reducer.result(), (item) => item !== undefined && emit([run.start(item)])),
    };
  };
}

/** Bulks are doubles, which count exactly only so far. */
export function exactCount(count: number): number {
  if (count <= Number.MAX_SAFE_INTEGER) return count;
  throw new LimitError('TOO_LARGE', 'There are more than 2^53 traversers, which is too many to count');
}

/** Does something once for each traverser that one stands for. */
export function repeatedly(run: TraversalRun, bulk: number, work: () => void): void {
  for (let done = 1; done <= bulk; done++) {
    work();
    if (done % 4096 === 0) run.check();
  }
}

function count(step: Step, { run }: TraversalCompiler): StepOperator {
  if (step.isLocal) return mappingItems((item) => unfolded(item).length);
  return reducingBarrier(run, () => {
    let total = 0;
    return { add: (batch) => (total += totalBulk(batch)), result: () => exactCount(total) };
  });
}

/** Gives nothing for no items, and null for nulls alone. */
interface Statistic {
  add(item: Item, bulk: number): void;
  result(): Item | undefined;
}

function combining(run: TraversalRun, combine: Combine): Statistic {
  let total: Item | undefined;
  return { add: (item) => (total = combine(total ?? null, item, run)), result: () => total };
}

function sum(run: TraversalRun): Statistic {
  const total = combining(run, OPERATORS.sum);
  return {
    add(item, bulk) {
      if (item !== null && !isNumber(item)) throw wrongInput('sum', 'numbers', item);
      total.add(item === null || bulk === 1 ? item : OPERATORS.mult(item, exactCount(bulk), run), 1);
    },
    result: () => total.result(),
  };
}

function mean(): Statistic {
  let total = 0;
  let size = 0;
  let otherwise: null | undefined;
  return {
    add(item, bulk) {
      otherwise = null;
      if (item === null) return;
      if (!isNumber(item)) throw wrongInput('mean', 'numbers', item);
      total += toDouble(item) * bulk;
      size += bulk;
    },
    result: () => (size > 0 ? floatValue(total / size) : otherwise),
  };
}

function statistic(start: (run: TraversalRun) => Statistic, traits = 0): StepDescriptor {
  const compile: StepCompiler = (step, { run }) => {
    if (step.isLocal) {
      return mappingItems((item) => {
        const local = start(run);
        for (const member of unfolded(item)) local.add(member, 1);
        return local.result();
      });
    }
    return reducingBarrier(run, () => {
      const global = start(run);
      return {
        add: (batch) => batch.forEach(({ item, bulk }) => global.add(item, bulk)),
        result: () => global.result(),
      };
    });
  };
  return { signatures: NO_ARGUMENTS, takesScope: true, traits: Trait.stateful | traits, compile };
}

function fold(step: Step, { run }: TraversalCompiler): StepOperator {
  if (step.args.length > 0) return foldWith(step, run);
  return reducingBarrier(run, (frame) => {
    const list: Item[] = [];
    return {
      add(batch) {
        frame.reserve(run, totalBulk(batch) * (8 + sizeOfItem(batch[0].item)));
        for (const { item, bulk } of batch) repeatedly(run, bulk, () => list.push(item));
      },
      result: () => list,
    };
  });
}

function foldWith(step: Step, run: TraversalRun): StepOperator {
  const seed = itemArgument(step, step.args[0]);
  const combine = operatorOf(tokenArgument(step, 'Operator', step.args.at(1)));
  return reducingBarrier(run, () => {
    let total = seed;
    return {
      add(batch) {
        for (const { item, bulk } of batch) repeatedly(run, bulk, () => (total = combine(total, item, run)));
      },
      result: () => total,
    };
  });
}

export const REDUCTION_STEPS = {
  count: {
    signatures: NO_ARGUMENTS,
    takesScope: true,
    traits: Trait.stateful | Trait.ignoresBulking,
    compile: count,
  },
  fold: { signatures: [[], [Param.value, token('Operator')]], traits: Trait.stateful, compile: fold },
  sum: statistic(sum),
  mean: statistic(mean),
  min: statistic((run) => combining(run, OPERATORS.min), Trait.ignoresBulking),
  max: statistic((run) => combining(run, OPERATORS.max), Trait.ignoresBulking),
} satisfies Partial<StepTable>;
