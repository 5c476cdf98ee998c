import { andThen } from '../../../runtime/maybe-promise.js';
import { floatValue, toDouble } from '../../../values/numbers.js';
import { ByRing, combineColumns } from '../execution/by.js';
import type { TraversalCompiler } from '../execution/compiler.js';
import { wrongInput } from '../execution/elements.js';
import { mapping, type StepOperator } from '../execution/stage.js';
import type { Traverser } from '../execution/traverser.js';
import { isNumber } from '../items/comparison.js';
import type { Item } from '../items/item.js';
import { parseFormula } from '../syntax/formula.js';
import { invalidTraversal, stringArgument } from '../tree/arguments.js';
import { Param } from '../tree/signatures.js';
import type { Step } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { StepTable } from './descriptor.js';

function numberOf(item: Item): number {
  if (!isNumber(item)) throw wrongInput('math', 'numbers', item);
  return toDouble(item);
}

function math(step: Step, compiler: TraversalCompiler): StepOperator {
  const { run } = compiler;
  const { variables, compute } = parseFormula(
    stringArgument(step, step.args[0]),
    run.limits.nestingDepth,
    run,
  );
  const ring = new ByRing(compiler, step);
  const valueOf = (traverser: Traverser, name: string): Item => {
    const item = name === '_' ? traverser.item : run.sideEffects.lookUp(traverser, name);
    if (item !== undefined) return item;
    throw invalidTraversal(
      `The variable ${JSON.stringify(name)} of math() is no key, side effect or step label`,
    );
  };
  return mapping((batch, frame) => {
    const columns = variables.map((name) => batch.map((traverser) => valueOf(traverser, name)));
    return andThen(ring.apply(batch, columns, frame), (found) =>
      combineColumns(batch, found, (row) => floatValue(compute(row.map(numberOf)))),
    );
  });
}

export const MATH_STEPS = {
  math: {
    signatures: [[Param.string]],
    modulators: { by: Infinity },
    traits: Trait.readsNames,
    compile: math,
  },
} satisfies Partial<StepTable>;
