import { allocateList } from '../../../engine/functions/allocation.js';
import { QueryError } from '../../../errors/query-error.js';
import { andThen } from '../../../runtime/maybe-promise.js';
import { operand } from '../execution/by.js';
import type { StepCompiler, TraversalCompiler } from '../execution/compiler.js';
import { mapping, mappingItems, type StepOperator } from '../execution/stage.js';
import type { TraversalRun } from '../execution/traversal-run.js';
import { contains } from '../items/comparison.js';
import { type Item, type ItemList, ItemMap, ItemSet, membersOf } from '../items/item.js';
import { describeItem, textOfItem } from '../items/text.js';
import { weightOf } from '../items/weight.js';
import { stringArgument } from '../tree/arguments.js';
import { NO_ARGUMENTS, Param } from '../tree/signatures.js';
import { Child, type Step } from '../tree/step.js';
import type { StepDescriptor, StepTable } from './descriptor.js';
import { joinText } from './strings.js';

// The messages begin as TinkerPop's do, because its scenarios and its users' code look for those words.
function refusal(rule: string, item: Item): QueryError {
  return new QueryError('TypeError', item === null ? rule : `${rule}, encountered ${describeItem(item)}`);
}

function incoming({ name }: Step, item: Item): ItemList {
  const members = membersOf(item);
  if (members) return members;
  if (item === null) throw refusal(`Incoming traverser for ${name} step can't be null`, item);
  throw refusal(`${name} step can only take an array or an Iterable type for incoming traversers`, item);
}

function provided({ name, args }: Step, item: Item): ItemList {
  const members = membersOf(item);
  if (members) return members;
  if (args[0] instanceof Child) {
    throw refusal(
      `traversal argument for ${name} step must yield an iterable type${item === null ? ', not null' : ''}`,
      item,
    );
  }
  if (item === null) throw refusal(`Argument provided for ${name} step can't be null`, item);
  if (item instanceof ItemMap) {
    throw refusal(`${name} step type mismatch: expected argument to be Iterable but got Map`, null);
  }
  throw refusal(`${name} step can only take an array or an Iterable as an argument`, item);
}

function onPairs(combine: (step: Step, item: Item, other: Item, run: TraversalRun) => Item): StepDescriptor {
  const compile: StepCompiler = (step, compiler) => {
    const othersOf = operand(step, compiler, step.args[0]);
    return mapping((batch, frame) =>
      andThen(othersOf(batch, frame), (others) =>
        batch.map(({ item }, i) => {
          const other = others[i] ?? null;
          compiler.run.spend(weightOf(other));
          return combine(step, item, other, compiler.run);
        }),
      ),
    );
  };
  // A value that is no collection is refused as a traversal's result is, in TinkerPop's words.
  return { signatures: [[Param.operand]], compile };
}

function onLists(combine: (left: ItemList, right: ItemList, run: TraversalRun) => Item): StepDescriptor {
  return onPairs((step, item, other, run) => combine(incoming(step, item), provided(step, other), run));
}

function without(left: ItemList, right: ItemList): Item[] {
  return left.filter((member) => !contains(right, member));
}

function merge(step: Step, item: Item, other: Item): Item {
  if (!(item instanceof ItemMap)) return new ItemSet([...incoming(step, item), ...provided(step, other)]);
  if (other instanceof ItemMap) return new ItemMap([...item.entries(), ...other.entries()]);
  throw refusal('merge step expected provided argument to evaluate to a Map', other);
}

function conjoin(step: Step, { run }: TraversalCompiler): StepOperator {
  const separator = stringArgument(step, step.args[0]);
  return mappingItems((item) => {
    const members = incoming(step, item).filter((member) => member !== null);
    return joinText(run, members.map(textOfItem), separator);
  });
}

function reversed(item: Item): Item {
  if (typeof item === 'string') return Array.from(item).reverse().join('');
  return membersOf(item)?.toReversed() ?? item;
}

export const LIST_STEPS = {
  combine: onLists((left, right, run) => {
    allocateList(run, left.length + right.length);
    return [...left, ...right];
  }),
  product: onLists((left, right, run) => {
    allocateList(run, 8 * left.length * right.length);
    return left.flatMap((first) => right.map((second) => [first, second]));
  }),
  difference: onLists((left, right) => new ItemSet(without(left, right))),
  disjunct: onLists((left, right) => new ItemSet([...without(left, right), ...without(right, left)])),
  intersect: onLists((left, right) => new ItemSet(left.filter((member) => contains(right, member)))),
  merge: onPairs(merge),
  conjoin: { signatures: [[Param.string]], compile: conjoin },
  reverse: { signatures: NO_ARGUMENTS, compile: () => mappingItems(reversed) },
} satisfies Partial<StepTable>;
