// The ways in which a step runs a child traversal for each of its traversers.
import { andThen, type MaybePromise } from '../../../runtime/maybe-promise.js';
import type { Item } from '../items/item.js';
import type { Steps } from '../tree/step.js';
import { arePure, hasTrait, isStateful, Trait } from '../tree/traits.js';
import type { TraversalCompiler } from './compiler.js';
import { Frame } from './frame.js';
import { type Condition, eachPosition, type Evaluator, pass, type Push } from './stage.js';
import type { Traverser, TraverserBatch } from './traverser.js';

/** Runs a child for some traversers alone, with a memory of its own. */
export type Isolated = (batch: TraverserBatch, frame: Frame, sink: Push) => MaybePromise<unknown>;

export function isolated(compiler: TraversalCompiler, steps: Steps): Isolated {
  const operator = compiler.chain(steps);
  return (batch, { loop }, sink) => {
    const frame = new Frame(loop);
    return andThen(pass(operator, batch, frame, sink), () => frame.release(compiler.run));
  };
}

/** The first result of a child for each traverser. */
export function firstResults(compiler: TraversalCompiler, steps: Steps): Evaluator {
  const last = steps.at(-1);
  const isCount = last?.name === 'count' && !last.isLocal;
  const before = isCount ? steps.slice(0, -1) : steps;
  if (compiler.isOn('BatchedChildStrategy') && canRunTogether(before)) {
    return isCount ? countsTogether(compiler, before) : firstsTogether(compiler, steps);
  }
  const child = isolated(compiler, steps);
  return (batch, frame) => {
    const firsts = new Array<Item | undefined>(batch.length).fill(undefined);
    const running = eachPosition(compiler.run, batch.length, (i) => {
      const keepFirst: Push = ([{ item }]) => {
        if (firsts[i] === undefined) firsts[i] = item;
        return false;
      };
      return andThen(child([batch[i].withBulk(1)], frame, keepFirst), () => true);
    });
    return andThen(running, () => firsts);
  };
}

/** Whether a child has any result for each traverser. */
export function hasResults(compiler: TraversalCompiler, steps: Steps): Condition {
  const firsts = firstResults(compiler, steps);
  return (batch, frame) => andThen(firsts(batch, frame), (items) => items.map((item) => item !== undefined));
}

/** Whether one pass for a whole batch gives what a pass for each traverser does, at no greater cost. */
function canRunTogether(steps: Steps): boolean {
  if (steps.some((step) => hasTrait(step, Trait.unbatchable) || isStateful(step))) return false;
  return steps.filter((step) => hasTrait(step, Trait.expands)).length <= 1 && arePure(steps);
}

function numbered(batch: TraverserBatch): Traverser[] {
  return batch.map((traverser, i) => traverser.withBulk(1, i));
}

function firstsTogether(compiler: TraversalCompiler, steps: Steps): Evaluator {
  const operator = compiler.chain(steps);
  return (batch, frame) => {
    const firsts = new Array<Item | undefined>(batch.length).fill(undefined);
    const running = pass(operator, numbered(batch), frame, (results) => {
      for (const { item, origin } of results) if (firsts[origin] === undefined) firsts[origin] = item;
      // Results come in the order of their origins.
      return firsts[batch.length - 1] === undefined;
    });
    return andThen(running, () => firsts);
  };
}

function countsTogether(compiler: TraversalCompiler, steps: Steps): Evaluator {
  const operator = compiler.chain(steps);
  return (batch, frame) => {
    const counts = new Array<number>(batch.length).fill(0);
    const running = pass(operator, numbered(batch), frame, (results) => {
      for (const { bulk, origin } of results) counts[origin] += bulk;
      return true;
    });
    return andThen(running, () => counts);
  };
}
