// The filters that choose by position or by time.
import { MemoryReservation } from '../../../engine/execution/run.js';
import { QueryError } from '../../../errors/query-error.js';
import { andThen } from '../../../runtime/maybe-promise.js';
import type { TraversalCompiler } from '../execution/compiler.js';
import { emitAny, inParts, mappingItems, sizeOfBatch, type StepOperator } from '../execution/stage.js';
import { totalBulk, type Traverser, type TraverserBatch } from '../execution/traverser.js';
import { type Entry, type ItemList, ItemMap, ItemSet, membersOf } from '../items/item.js';
import { integerArgument, wrongArgument } from '../tree/arguments.js';
import { orNull, Param } from '../tree/signatures.js';
import type { Argument, NewStep, Step, Steps } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { StepTable } from './descriptor.js';

/** Chooses among the members of each collection, which keeps its type. Any other item stays as it is. */
export function choosingMembers(choose: (members: ItemList) => ItemList): StepOperator {
  return mappingItems((item) => {
    if (item instanceof ItemMap) return new ItemMap(choose(item.entries()) as readonly Entry[]);
    const members = membersOf(item);
    if (!members) return item;
    return item instanceof ItemSet ? new ItemSet(choose(members)) : choose(members);
  });
}

/** The traversers from one position up to another, where each takes as many positions as its bulk. */
function between(batch: TraverserBatch, low: number, high: number): Traverser[] {
  const kept: Traverser[] = [];
  for (let i = 0, position = 0; i < batch.length && position < high; position += batch[i++].bulk) {
    const bulk = Math.min(high, position + batch[i].bulk) - Math.max(low, position);
    if (bulk > 0) kept.push(batch[i].withBulk(bulk));
  }
  return kept;
}

/** A `to` of -1 is no end. */
function lowerRange(from: Argument, to: Argument, newStep: NewStep): Steps {
  const [low, high] = [from, to].map((bound) => integerArgument({ name: 'range' }, bound));
  if (low < 0 || high < -1 || (high !== -1 && low > high)) {
    throw new QueryError('ArgumentError', `Not a legal range: [${low}, ${high}]`);
  }
  return [newStep('range', [low, high])];
}

function range(step: Step): StepOperator {
  const [low, end] = step.args as [number, number];
  const high = end === -1 ? Infinity : end;
  if (step.isLocal) return choosingMembers((members) => members.slice(low, high));
  return (emit) => {
    let passed = 0;
    return {
      push(batch) {
        const kept = between(batch, low - passed, high - passed);
        passed += totalBulk(batch);
        return andThen(emitAny(emit, kept), (more) => more && passed < high);
      },
    };
  };
}

export function amountOf(step: Step): number {
  const amount = integerArgument(step, step.args.at(0) ?? 1);
  if (amount < 0) throw wrongArgument(step, 'an integer that is not negative', amount);
  return amount;
}

/** The time runs from the first traverser, through all the rounds of a `repeat()`. */
function timeLimit(step: Step): StepOperator {
  const milliseconds = amountOf(step);
  return (emit, frame) => ({
    push(batch) {
      const now = performance.now();
      const { deadline } = frame.stateOf(step, () => ({ deadline: now + milliseconds }));
      return now < deadline && emit(batch);
    },
  });
}

function tail(step: Step, { run }: TraversalCompiler): StepOperator {
  const amount = amountOf(step);
  if (step.isLocal) return choosingMembers((members) => members.slice(Math.max(0, members.length - amount)));
  return (emit) => {
    const reservation = new MemoryReservation(run);
    let last: Traverser[] = [];
    const trim = (): Traverser[] => between(last.toReversed(), 0, amount).reverse();
    return {
      push(batch) {
        if (last.length < amount) reservation.add(sizeOfBatch(batch));
        for (const traverser of batch) last.push(traverser);
        if (last.length > 2 * amount) last = trim();
        return true;
      },
      end: () => andThen(inParts(run, trim(), emit), () => reservation.release()),
    };
  };
}

export const RANGE_STEPS = {
  range: {
    signatures: [[Param.integer, Param.integer]],
    takesScope: true,
    traits: Trait.stateful | Trait.seesBatchSize,
    lower: ([low, high], newStep) => lowerRange(low, high, newStep),
    compile: range,
  },
  limit: {
    signatures: [[Param.integer]],
    takesScope: true,
    lower: ([count], newStep) => lowerRange(0, count, newStep),
  },
  skip: {
    signatures: [[Param.integer]],
    takesScope: true,
    lower: ([count], newStep) => lowerRange(count, -1, newStep),
  },
  tail: {
    signatures: [[], [orNull(Param.integer)]],
    takesScope: true,
    traits: Trait.stateful,
    compile: tail,
  },
  timeLimit: { signatures: [[Param.integer]], traits: Trait.stateful, compile: timeLimit },
} satisfies Partial<StepTable>;
