import { toDouble } from '../../../values/numbers.js';
import { onlyBy } from '../execution/by.js';
import type { TraversalCompiler } from '../execution/compiler.js';
import { wrongInput } from '../execution/elements.js';
import { randomOf, shuffled } from '../execution/random.js';
import { collectingBarrier, type StepOperator } from '../execution/stage.js';
import type { Traverser } from '../execution/traverser.js';
import { isNumber } from '../items/comparison.js';
import { Param } from '../tree/signatures.js';
import { modulatorsOf, type Step } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { StepTable } from './descriptor.js';
import { amountOf, choosingMembers } from './ranges.js';

const BYTES_PER_CANDIDATE = 48;

/** Draws without putting back. Each candidate gets a random rank that favours weight, and the best ranks win. */
function sample(step: Step, compiler: TraversalCompiler): StepOperator {
  const { run } = compiler;
  const amount = amountOf(step);
  const random = randomOf(run.settings);
  if (step.isLocal) {
    return choosingMembers((members) =>
      members.length <= amount ? members : shuffled(members, random).slice(0, amount),
    );
  }
  const weigh = modulatorsOf(step, 'by').length > 0 ? onlyBy(compiler, step) : undefined;
  return collectingBarrier(run, async (all, frame) => {
    const weights = await weigh?.(all, frame);
    const ranked: { traverser: Traverser; rank: number }[] = [];
    all.forEach((traverser, i) => {
      const weight = weights ? weights[i] : 1;
      if (weight === undefined || weight === null) return;
      if (!isNumber(weight)) throw wrongInput('sample().by', 'numbers', weight);
      const copies = Math.min(traverser.bulk, amount);
      run.allocate(BYTES_PER_CANDIDATE * copies);
      for (let drawn = 0, rank = 0; drawn < copies; drawn++) {
        rank -=
          Math.log(1 - random()) /
          (Math.max(toDouble(weight) || 0, Number.MIN_VALUE) * (traverser.bulk - drawn));
        ranked.push({ traverser: traverser.withBulk(1), rank });
      }
    });
    return ranked
      .sort((a, b) => a.rank - b.rank || 0)
      .slice(0, amount)
      .map(({ traverser }) => traverser);
  });
}

export const SAMPLE_STEPS = {
  sample: {
    signatures: [[Param.integer]],
    takesScope: true,
    modulators: { by: 1 },
    traits: Trait.stateful | Trait.random,
    compile: sample,
  },
} satisfies Partial<StepTable>;
