import { andThen } from '../../../runtime/maybe-promise.js';
import { ByRing, combineColumns } from '../execution/by.js';
import { hasResults, isolated } from '../execution/children.js';
import type { StepCompiler, TraversalCompiler } from '../execution/compiler.js';
import { compileNamedPredicate, compilePredicate, type ItemTest } from '../execution/predicates.js';
import { randomOf } from '../execution/random.js';
import {
  type Condition,
  eachPosition,
  eachTraverser,
  filtering,
  type Push,
  type StepOperator,
} from '../execution/stage.js';
import { itemsOf } from '../execution/traverser.js';
import { areEqual } from '../items/comparison.js';
import { type Item, membersOf } from '../items/item.js';
import { childArgument, numberArgument, predicateArgument, stringArgument } from '../tree/arguments.js';
import { withBoundLabels } from '../tree/connectives.js';
import { NO_ARGUMENTS, Param, rest } from '../tree/signatures.js';
import { type Argument, type Child, mapChildren, PredicateNode, type Step } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { StepDescriptor, StepTable } from './descriptor.js';

export function negated(condition: Condition): Condition {
  return (batch, frame) => andThen(condition(batch, frame), (passes) => passes.map((passed) => !passed));
}

/** Asks each child only about the traversers for which none before it has given the deciding answer. */
function connective(deciding: boolean): StepCompiler {
  return (step, compiler) => {
    const conditions = step.args.map((child) => hasResults(compiler, childArgument(step, child)));
    return filtering((batch, frame) => {
      const answers = batch.map(() => !deciding);
      let open = batch.map((_, i) => i);
      const asking = eachPosition(compiler.run, conditions.length, (c) =>
        andThen(
          conditions[c](
            open.map((i) => batch[i]),
            frame,
          ),
          (passes) => {
            open.forEach((position, i) => (answers[position] = passes[i]));
            open = open.filter((position) => answers[position] !== deciding);
            return open.length > 0;
          },
        ),
      );
      return andThen(asking, () => answers);
    });
  };
}

/** A traversal that must have a result, or a predicate on the item. */
export function conditionOf(
  step: { readonly name: string },
  compiler: TraversalCompiler,
  given: Argument,
): Condition {
  if (!(given instanceof PredicateNode)) return hasResults(compiler, childArgument(step, given));
  const passes = compilePredicate(given, compiler.run);
  return (batch) => batch.map(({ item }) => passes(item));
}

function where(step: Step, compiler: TraversalCompiler): StepOperator {
  const { sideEffects } = compiler.run;
  const test = step.args[step.args.length - 1];
  if (!(test instanceof PredicateNode)) return filtering(hasResults(compiler, childArgument(step, test)));
  const start = step.args.length > 1 ? stringArgument(step, step.args[0]) : undefined;
  const { names, passes } = compileNamedPredicate(test, compiler.run);
  const labels = [start, ...names.map((name) => stringArgument(step, name))];
  const ring = new ByRing(compiler, step);
  return filtering((batch, frame) => {
    const columns = labels.map((label) =>
      label === undefined ? itemsOf(batch) : batch.map((traverser) => sideEffects.lookUp(traverser, label)),
    );
    return andThen(ring.apply(batch, columns, frame), (found) =>
      combineColumns(batch, found, passes).map(Boolean),
    );
  });
}

/** Runs a child from the object that has one label, and keeps the results that equal the object that has another. */
function bound(step: Step, compiler: TraversalCompiler): StepOperator {
  const { run } = compiler;
  const [start, , end] = step.args as [string | null, Child, string | null];
  const child = isolated(compiler, childArgument(step, step.args[1]));
  return eachTraverser(run, (traverser, emit, frame) => {
    const from = start === null ? traverser.item : run.sideEffects.lookUp(traverser, start);
    const wanted = end === null ? null : run.sideEffects.lookUp(traverser, end);
    if (from === undefined || wanted === undefined) return undefined;
    let isFound = false;
    const look: Push = (results) =>
      !(isFound ||= end === null || results.some(({ item }) => areEqual(item, wanted)));
    const moved = start === null ? traverser : traverser.to(from);
    return andThen(child([moved.withBulk(1)], frame, look), () => isFound && emit([traverser]));
  });
}

function quantifier(holds: (members: readonly Item[], passes: ItemTest) => boolean): StepDescriptor {
  const compile: StepCompiler = (step, { run }) => {
    const passes = compilePredicate(predicateArgument(step, step.args[0]), run);
    return filtering((batch) =>
      batch.map(({ item }) => {
        const members = membersOf(item);
        return members !== undefined && holds(members, passes);
      }),
    );
  };
  return { signatures: [[Param.test]], compile };
}

function coin(step: Step, { run }: TraversalCompiler): StepOperator {
  const probability = numberArgument(step, step.args[0]);
  const random = randomOf(run.settings);
  return filtering((batch) => batch.map(() => random() < probability));
}

export const FILTER_STEPS = {
  is: {
    signatures: [[Param.test]],
    compile: (step, compiler) =>
      filtering(conditionOf(step, compiler, predicateArgument(step, step.args[0]))),
  },
  filter: {
    signatures: [[Param.condition]],
    traits: Trait.testsChildren | Trait.conjunctive,
    compile: (step, compiler) => filtering(conditionOf(step, compiler, step.args[0])),
  },
  not: {
    signatures: [[Param.condition]],
    traits: Trait.testsChildren,
    compile: (step, compiler) => filtering(negated(conditionOf(step, compiler, step.args[0]))),
  },
  and: {
    signatures: [[rest(Param.traversal)]],
    traits: Trait.testsChildren | Trait.conjunctive,
    compile: connective(false),
  },
  or: { signatures: [[rest(Param.traversal)]], traits: Trait.testsChildren, compile: connective(true) },
  where: {
    signatures: [[Param.condition], [Param.string, Param.predicate]],
    modulators: { by: Infinity },
    traits: Trait.readsNames | Trait.testsChildren | Trait.conjunctive,
    lower: (args, newStep) => [
      mapChildren(newStep('where', args), (steps) => withBoundLabels(steps, newStep)),
    ],
    compile: where,
  },
  bound: { traits: Trait.readsNames, compile: bound },
  all: quantifier((members, passes) => members.every((member) => passes(member))),
  any: quantifier((members, passes) => members.some((member) => passes(member))),
  none: quantifier((members, passes) => !members.some((member) => passes(member))),
  discard: { signatures: NO_ARGUMENTS, compile: () => () => ({ push: () => true }) },
  coin: { signatures: [[Param.number]], traits: Trait.random, compile: coin },
} satisfies Partial<StepTable>;
