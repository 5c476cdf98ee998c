import { andThen } from '../../../runtime/maybe-promise.js';
import { T } from '../builder/tokens.js';
import { ByRing, combineColumns, evaluateAt, selector } from '../execution/by.js';
import { firstResults, hasResults, isolated } from '../execution/children.js';
import type { Compiler, StepCompiler, StepTable } from '../execution/compiler.js';
import { kindOf, readLabels } from '../execution/elements.js';
import { compileNamedTest, compileTest, type ItemTest } from '../execution/predicates.js';
import { randomOf } from '../execution/random.js';
import {
  type Condition,
  eachPosition,
  eachTraverser,
  filtering,
  type StepOperator,
  type Push,
} from '../execution/stage.js';
import { itemsOf } from '../execution/traverser.js';
import { areEqual } from '../items/comparison.js';
import { isElement, type Item, membersOf } from '../items/item.js';
import {
  childArgument,
  idOf,
  numberArgument,
  stringArgument,
  testArgument,
  wrongArgument,
} from '../tree/arguments.js';
import { type Argument, Child, type Step, Test } from '../tree/step.js';

/** An id may be written as a number, a string or an element. */
function withIds({ operator, operand, parts }: Test): Test {
  const asId = (item: Item): Item => idOf(item) ?? item;
  return new Test(operator, membersOf(operand)?.map(asId) ?? asId(operand), parts.map(withIds));
}

/** Whether a predicate only lists the values that pass it. */
function isListing({ operator, parts }: Test): boolean {
  return operator === 'or' ? parts.every(isListing) : operator === 'eq' || operator === 'within';
}

/** Passes an element if any of its labels does, or that of a declared type that one of them extends. */
function hasLabel({ run }: Compiler, test: Test): Condition {
  const passes = compileTest(test);
  const inherits = isListing(test);
  const matches = (item: Item, label: string): boolean =>
    passes(label) ||
    (inherits &&
      isElement(item) &&
      run.reader.catalog.lineage(kindOf(item), label).some((type) => passes(type.label)));
  return (batch) =>
    andThen(readLabels(run, 'has', batch), (lists) =>
      lists.map((labels, i) => labels?.some((label) => matches(batch[i].item, label)) ?? false),
    );
}

function has(step: Step, compiler: Compiler): Condition {
  const [key, test] = step.args as [Argument, (Test | Child)?];
  if (key === null) return (batch) => batch.map(() => false);
  if (key instanceof Child) throw wrongArgument(step, 'a key', key);
  if (key === T.label && test instanceof Test) return hasLabel(compiler, test);
  const read = selector(compiler, key, step.name);
  if (test instanceof Child) {
    const firsts = firstResults(compiler, test.steps);
    return async (batch, frame) =>
      (await evaluateAt(firsts, batch, await read(batch, frame), frame)).map((item) => item !== undefined);
  }
  const passes = test && compileTest(key === T.id ? withIds(test) : test);
  return (batch, frame) =>
    andThen(read(batch, frame), (items) =>
      items.map((item) => item !== undefined && (passes?.(item) ?? true)),
    );
}

function negated(condition: Condition): Condition {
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
export function conditionOf(step: { readonly name: string }, compiler: Compiler, given: Argument): Condition {
  if (!(given instanceof Test)) return hasResults(compiler, childArgument(step, given));
  const passes = compileTest(given);
  return (batch) => batch.map(({ item }) => passes(item));
}

function where(step: Step, compiler: Compiler): StepOperator {
  const { sideEffects } = compiler.run;
  const test = step.args[step.args.length - 1];
  if (step.args.length === 1 && test instanceof Child) return filtering(hasResults(compiler, test.steps));
  if (!(test instanceof Test)) throw wrongArgument(step, 'a predicate or a traversal', test);
  const start = step.args.length > 1 ? stringArgument(step, step.args[0]) : undefined;
  const { names, passes } = compileNamedTest(test);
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
function bound(step: Step, compiler: Compiler): StepOperator {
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

function quantifier(holds: (members: readonly Item[], passes: ItemTest) => boolean): StepCompiler {
  return (step) => {
    const passes = compileTest(testArgument(step, step.args[0]));
    return filtering((batch) =>
      batch.map(({ item }) => {
        const members = membersOf(item);
        return members !== undefined && holds(members, passes);
      }),
    );
  };
}

export const FILTER_STEPS = {
  has: (step, compiler) => filtering(has(step, compiler)),
  hasNot: (step, compiler) => filtering(negated(has(step, compiler))),
  is: (step, compiler) => filtering(conditionOf(step, compiler, testArgument(step, step.args[0]))),
  filter: (step, compiler) => filtering(conditionOf(step, compiler, step.args[0])),
  not: (step, compiler) => filtering(negated(conditionOf(step, compiler, step.args[0]))),
  and: connective(false),
  or: connective(true),
  where,
  bound,
  all: quantifier((members, passes) => members.every((member) => passes(member))),
  any: quantifier((members, passes) => members.some((member) => passes(member))),
  none: quantifier((members, passes) => !members.some((member) => passes(member))),
  discard: () => () => ({ push: () => true }),
  coin(step, { run }) {
    const probability = numberArgument(step, step.args[0]);
    const random = randomOf(run.settings);
    return filtering((batch) => batch.map(() => random() < probability));
  },
} satisfies Partial<StepTable>;
