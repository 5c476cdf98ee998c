// The filters that choose by position, by time, by chance, or by what has passed before.
import { MemoryReservation } from '../../../engine/execution/run.js';
import { QueryError } from '../../../errors/query-error.js';
import { andThen } from '../../../runtime/maybe-promise.js';
import type { GroupKey } from '../../../values/equality.js';
import { toDouble } from '../../../values/numbers.js';
import { VertexRef } from '../../../values/references.js';
import { ByRing, combineColumns, onlyBy } from '../execution/by.js';
import type { Compiler } from '../execution/compiler.js';
import { wrongInput } from '../execution/elements.js';
import { randomOf, shuffled } from '../execution/random.js';
import {
  emitAny,
  type Evaluator,
  gathering,
  inParts,
  mappingItems,
  sizeOfBatch,
  type StepOperator,
} from '../execution/stage.js';
import type { Batch, Traverser } from '../execution/traverser.js';
import { isNumber } from '../items/comparison.js';
import { type Entry, type Item, type ItemList, ItemMap, ItemSet, keyOf, membersOf } from '../items/item.js';
import { integerArgument, namesArgument, wrongArgument } from '../tree/arguments.js';
import { orNull, Param } from '../tree/signatures.js';
import { type Argument, modulatorsOf, type NewStep, type Step, type Steps } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { StepTable } from './descriptor.js';

const BYTES_PER_KEY = 48;

/** Chooses among the members of each collection, which keeps its type. Any other item stays as it is. */
function choosingMembers(choose: (members: ItemList) => ItemList): StepOperator {
  return mappingItems((item) => {
    if (item instanceof ItemMap) return new ItemMap(choose(item.entries()) as readonly Entry[]);
    const members = membersOf(item);
    if (!members) return item;
    return item instanceof ItemSet ? new ItemSet(choose(members)) : choose(members);
  });
}

/** The traversers from one position up to another, where each takes as many positions as its bulk. */
function between(batch: Batch, low: number, high: number): Traverser[] {
  const kept: Traverser[] = [];
  for (let i = 0, position = 0; i < batch.length && position < high; position += batch[i++].bulk) {
    const bulk = Math.min(high, position + batch[i].bulk) - Math.max(low, position);
    if (bulk > 0) kept.push(batch[i].withBulk(bulk));
  }
  return kept;
}

export function totalBulk(batch: readonly Traverser[]): number {
  let total = 0;
  for (const { bulk } of batch) total += bulk;
  return total;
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

function amountOf(step: Step): number {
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
      const { deadline } = frame.note(step, () => ({ deadline: now + milliseconds }));
      return now < deadline && emit(batch);
    },
  });
}

function tail(step: Step, { run }: Compiler): StepOperator {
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

function dedupKeys(step: Step, compiler: Compiler): Evaluator {
  const labels = namesArgument(step, step.args);
  if (labels.length === 0) return onlyBy(compiler, step);
  const ring = new ByRing(compiler, step);
  return (batch, frame) => {
    const columns = labels.map((label) =>
      batch.map((traverser) => compiler.run.sideEffects.lookUp(traverser, label)),
    );
    return andThen(ring.apply(batch, columns, frame), (found) => combineColumns(batch, found, (row) => row));
  };
}

class Seen {
  readonly #vertices = new Set<number>();
  readonly #others = new Set<GroupKey>();

  /** Tells whether the item is new. */
  add(item: Item): boolean {
    const keys: Set<GroupKey> = item instanceof VertexRef ? this.#vertices : this.#others;
    const { size } = keys;
    return keys.add(item instanceof VertexRef ? item.id : keyOf(item)).size > size;
  }
}

function dedup(step: Step, compiler: Compiler): StepOperator {
  if (step.isLocal) {
    return mappingItems((item) => {
      const members = membersOf(item);
      return members ? new ItemSet(members) : item;
    });
  }
  const keysOf = dedupKeys(step, compiler);
  return (emit, frame) => {
    const seen = frame.note(step, () => new Seen());
    return {
      push: (batch) =>
        andThen(keysOf(batch, frame), (keys) => {
          const fresh: Traverser[] = [];
          for (let i = 0; i < batch.length; i++) {
            const key = keys[i];
            if (key !== undefined && seen.add(key)) fresh.push(batch[i].withBulk(1));
          }
          frame.reserve(compiler.run, BYTES_PER_KEY * fresh.length);
          return emitAny(emit, fresh);
        }),
    };
  };
}

/** Draws without putting back. Each candidate gets a random rank that favours weight, and the best ranks win. */
function sample(step: Step, compiler: Compiler): StepOperator {
  const { run } = compiler;
  const amount = amountOf(step);
  const random = randomOf(run.settings);
  if (step.isLocal) {
    return choosingMembers((members) =>
      members.length <= amount ? members : shuffled(members, random).slice(0, amount),
    );
  }
  const weigh = modulatorsOf(step, 'by').length > 0 ? onlyBy(compiler, step) : undefined;
  return gathering(run, async (all, frame) => {
    const weights = await weigh?.(all, frame);
    const ranked: { traverser: Traverser; rank: number }[] = [];
    all.forEach((traverser, i) => {
      const weight = weights ? weights[i] : 1;
      if (weight === undefined || weight === null) return;
      if (!isNumber(weight)) throw wrongInput('sample().by', 'numbers', weight);
      const copies = Math.min(traverser.bulk, amount);
      run.allocate(BYTES_PER_KEY * copies);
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
  dedup: {
    signatures: [[Param.names]],
    takesScope: true,
    modulators: { by: 1 },
    traits: Trait.stateful | Trait.ignoresBulking,
    traitsWithArguments: Trait.readsNames,
    compile: dedup,
  },
  sample: {
    signatures: [[Param.integer]],
    takesScope: true,
    modulators: { by: 1 },
    traits: Trait.stateful | Trait.random,
    compile: sample,
  },
} satisfies Partial<StepTable>;
