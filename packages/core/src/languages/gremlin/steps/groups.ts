// Each of these steps either gives one result, or, with a name, gathers into a side effect and passes its traversers on.
import { QueryError } from '../../../errors/query-error.js';
import { andThen, type MaybePromise } from '../../../runtime/maybe-promise.js';
import type { GroupKey } from '../../../values/equality.js';
import { byEvaluator, onlyBy } from '../execution/by.js';
import { firstResults, isolated } from '../execution/children.js';
import type { TraversalCompiler } from '../execution/compiler.js';
import type { Frame } from '../execution/frame.js';
import {
  collectingBarrier,
  eachPosition,
  inParts,
  type Push,
  sizeOfBatch,
  type StepOperator,
} from '../execution/stage.js';
import type { TraversalRun } from '../execution/traversal-run.js';
import type { Traverser, TraverserBatch } from '../execution/traverser.js';
import { type Item, ItemMap, ItemTree, keyOf } from '../items/item.js';
import { OPERATORS } from '../items/operators.js';
import { describeItem } from '../items/text.js';
import { stringArgument } from '../tree/arguments.js';
import { Param } from '../tree/signatures.js';
import { type Argument, Child, modulatorsOf, type Step, type Steps } from '../tree/step.js';
import { isStateful, Trait } from '../tree/traits.js';
import type { StepTable } from './descriptor.js';
import { pathReader } from './paths.js';
import { exactCount, reducingBarrier } from './reductions.js';

const BYTES_PER_ENTRY = 160;

/** Where a step gathers: the map, and how to count the memory that it takes. */
interface Target {
  readonly map: ItemMap;
  reserve(bytes: number): void;
}

type Gather = (target: Target, batch: TraverserBatch, frame: Frame) => MaybePromise<unknown>;

export function wrongSideEffect(step: Step, name: string, item: Item | undefined): QueryError {
  const message = `${step.name}() cannot add to the side effect ${JSON.stringify(name)}, which is ${describeItem(item ?? null)}`;
  return new QueryError('TypeError', message);
}

/** Holds all traversers back until they have all been added to a side effect. */
export function addingAll(
  run: TraversalRun,
  add: (batch: TraverserBatch, frame: Frame) => MaybePromise<unknown>,
): StepOperator {
  return collectingBarrier(run, (all, frame) =>
    andThen(
      inParts(run, all, (part) => andThen(add(part, frame), () => true)),
      () => all,
    ),
  );
}

function intoMap(
  step: Step,
  run: TraversalRun,
  blank: () => ItemMap,
  gather: Gather,
  finish?: (map: ItemMap, frame: Frame) => MaybePromise<unknown>,
): StepOperator {
  if (step.args.length === 0) {
    return reducingBarrier(run, (frame) => {
      const target: Target = { map: blank(), reserve: (bytes) => frame.reserve(run, bytes) };
      return {
        add: (batch) => gather(target, batch, frame),
        result: () => andThen(finish?.(target.map, frame), () => target.map),
      };
    });
  }
  const name = stringArgument(step, step.args[0]);
  run.sideEffects.declare(name, blank());
  const map = run.sideEffects.values.get(name);
  if (!(map instanceof ItemMap)) throw wrongSideEffect(step, name, map);
  const target: Target = { map, reserve: (bytes) => run.reserve(bytes) };
  let lastFrame: Frame;
  const flush = (): MaybePromise<unknown> => finish?.(map, lastFrame);
  return addingAll(run, (batch, frame) =>
    andThen(gather(target, batch, frame), () => {
      lastFrame = frame;
      if (finish) run.sideEffects.pending.add(flush);
    }),
  );
}

function groupCount(step: Step, compiler: TraversalCompiler): StepOperator {
  const { run } = compiler;
  const keysOf = onlyBy(compiler, step);
  const gather: Gather = (target, batch, frame) =>
    andThen(keysOf(batch, frame), (keys) => {
      const { map } = target;
      const before = map.size;
      keys.forEach((key, i) => {
        if (key !== undefined) map.set(key, OPERATORS.sum(map.get(key) ?? 0, exactCount(batch[i].bulk), run));
      });
      target.reserve(BYTES_PER_ENTRY * (map.size - before));
    });
  return intoMap(step, run, () => new ItemMap(), gather);
}

function tree(step: Step, compiler: TraversalCompiler): StepOperator {
  const pathsOf = pathReader(step, compiler, 'skip');
  const gather: Gather = (target, batch, frame) =>
    andThen(pathsOf(batch, frame), (paths) => {
      for (const path of paths) {
        let node = target.map;
        for (const object of path?.objects ?? []) {
          const known = node.get(object);
          const next = known instanceof ItemMap ? known : new ItemTree();
          if (next !== known) target.reserve(2 * BYTES_PER_ENTRY);
          node.set(object, next);
          node = next;
        }
      }
    });
  return intoMap(step, compiler.run, () => new ItemTree(), gather);
}

interface Group {
  readonly key: Item;
  readonly members: Traverser[];
}

/** The groups of one map, and those whose values it does not show yet. */
interface Groups {
  readonly all: Map<GroupKey, Group>;
  readonly changed: Set<Group>;
}

function valueSteps({ newStep }: TraversalCompiler, given: Argument | undefined): Steps {
  if (given instanceof Child) return given.steps;
  if (given === undefined) return [newStep('fold')];
  return [typeof given === 'string' ? newStep('values', [given]) : newStep('map', [given]), newStep('fold')];
}

/** The value of a group: the first result for all its members if the steps reduce, and else that for the last. */
function valueReader(
  compiler: TraversalCompiler,
  steps: Steps,
): (members: TraverserBatch, frame: Frame) => MaybePromise<Item | undefined> {
  if (!steps.some(isStateful)) {
    const firsts = firstResults(compiler, steps);
    return (members, frame) =>
      andThen(firsts(members, frame), (items) => items.findLast((item) => item !== undefined));
  }
  const child = isolated(compiler, steps);
  return (members, frame) => {
    let value: Item | undefined;
    const keepFirst: Push = ([{ item }]) => {
      if (value === undefined) value = item;
      return false;
    };
    return andThen(child(members, frame, keepFirst), () => value);
  };
}

function group(step: Step, compiler: TraversalCompiler): StepOperator {
  const { run } = compiler;
  const bys = modulatorsOf(step, 'by');
  const keysOf = byEvaluator(compiler, bys.at(0)?.args);
  const valueOf = valueReader(compiler, valueSteps(compiler, bys.at(1)?.args.at(0)));
  const groupsOf = (map: ItemMap): Groups => run.note(map, () => ({ all: new Map(), changed: new Set() }));

  const gather: Gather = (target, batch, frame) =>
    andThen(keysOf(batch, frame), (keys) => {
      const { all, changed } = groupsOf(target.map);
      target.reserve(sizeOfBatch(batch));
      keys.forEach((key, i) => {
        if (key === undefined) return;
        const found = all.get(keyOf(key)) ?? { key, members: [] };
        if (found.members.push(batch[i]) === 1) all.set(keyOf(key), found);
        changed.add(found);
      });
    });
  const finish = (map: ItemMap, frame: Frame): MaybePromise<unknown> => {
    const { changed } = groupsOf(map);
    const groups = [...changed];
    changed.clear();
    return eachPosition(run, groups.length, (i) =>
      andThen(valueOf(groups[i].members, frame), (value) => {
        if (value !== undefined) map.set(groups[i].key, value);
        return true;
      }),
    );
  };
  return intoMap(step, run, () => new ItemMap(), gather, finish);
}

const INTO_MAP = { signatures: [[], [Param.string]], traitsWithArguments: Trait.effects } as const;

export const GROUP_STEPS = {
  group: { ...INTO_MAP, modulators: { by: 2 }, traits: Trait.stateful, compile: group },
  groupCount: {
    ...INTO_MAP,
    modulators: { by: 1 },
    traits: Trait.stateful | Trait.ignoresBulking,
    compile: groupCount,
  },
  tree: {
    ...INTO_MAP,
    modulators: { by: Infinity },
    traits: Trait.stateful | Trait.needsPaths,
    compile: tree,
  },
} satisfies Partial<StepTable>;
