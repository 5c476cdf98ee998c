// The filters on an element's properties, label or id.
import { andThen } from '../../../runtime/maybe-promise.js';
import { T, type Token } from '../builder/tokens.js';
import { evaluateAt, selector } from '../execution/by.js';
import { firstResults } from '../execution/children.js';
import type { TraversalCompiler } from '../execution/compiler.js';
import { kindOf, readLabels } from '../execution/elements.js';
import { compilePredicate } from '../execution/predicates.js';
import { type Condition, filtering } from '../execution/stage.js';
import { isElement, type Item, membersOf } from '../items/item.js';
import { idOf, isItem, spreadArgument } from '../tree/arguments.js';
import { orNull, Param, rest } from '../tree/signatures.js';
import { type Argument, Child, type NewStep, PredicateNode, type Step, type Steps } from '../tree/step.js';
import type { AliasDescriptor, StepTable } from './descriptor.js';
import { negated } from './filters.js';

/** An id may be written as a number, a string or an element. */
function withIds({ operator, operand, parts }: PredicateNode): PredicateNode {
  const asId = (item: Item): Item => idOf(item) ?? item;
  return new PredicateNode(operator, membersOf(operand)?.map(asId) ?? asId(operand), parts.map(withIds));
}

/** Whether a predicate only lists the values that pass it. */
function isListing({ operator, parts }: PredicateNode): boolean {
  return operator === 'or' ? parts.every(isListing) : operator === 'eq' || operator === 'within';
}

/** Passes an element if any of its labels does, or that of a declared type that one of them extends. */
function hasLabel({ run }: TraversalCompiler, test: PredicateNode): Condition {
  const passes = compilePredicate(test, run);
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

function has(step: Step, compiler: TraversalCompiler): Condition {
  const [key, test] = step.args as [Argument, (PredicateNode | Child)?];
  if (key === null) return (batch) => batch.map(() => false);
  if (key === T.label && test instanceof PredicateNode) return hasLabel(compiler, test);
  const read = selector(compiler, key, step.name);
  if (test instanceof Child) {
    const firsts = firstResults(compiler, test.steps);
    return async (batch, frame) =>
      (await evaluateAt(firsts, batch, await read(batch, frame), frame)).map((item) => item !== undefined);
  }
  const passes = test && compilePredicate(key === T.id ? withIds(test) : test, compiler.run);
  return (batch, frame) =>
    andThen(read(batch, frame), (items) =>
      items.map((item) => item !== undefined && (passes?.(item) ?? true)),
    );
}

/** Afterwards, `has` has a key and, unless the key need only be there, a predicate or a traversal. */
function lowerHas(args: readonly Argument[], newStep: NewStep): Steps {
  if (args.length === 1) return [newStep('has', args)];
  if (args.length === 2) return [newStep('has', [args[0], testOf(args[1])])];
  return [newStep('has', [T.label, testOf(args[0])]), newStep('has', [args[1], testOf(args[2])])];
}

function testOf(given: Argument): PredicateNode | Child {
  return isItem(given) ? new PredicateNode('eq', given) : given;
}

/** `hasLabel()` and its like: a `has()` of a token, with a predicate or with the values that pass. */
function hasToken(token: Token): AliasDescriptor {
  return {
    signatures: [[Param.value, rest(Param.value)], [Param.predicate]],
    lower(args, newStep) {
      if (args[0] instanceof PredicateNode) return [newStep('has', [token, args[0]])];
      const values = spreadArgument({ name: 'has' }, args);
      const test =
        values.length === 1 ? new PredicateNode('eq', values[0]) : new PredicateNode('within', values);
      return [newStep('has', [token, test])];
    },
  };
}

const KEY = orNull(Param.key);

export const HAS_STEPS = {
  has: {
    signatures: [[KEY], [KEY, Param.anything], [Param.anything, KEY, Param.anything]],
    lower: lowerHas,
    compile: (step, compiler) => filtering(has(step, compiler)),
  },
  hasNot: { signatures: [[KEY]], compile: (step, compiler) => filtering(negated(has(step, compiler))) },
  hasLabel: hasToken(T.label),
  hasId: hasToken(T.id),
  hasKey: hasToken(T.key),
  hasValue: hasToken(T.value),
} satisfies Partial<StepTable>;
