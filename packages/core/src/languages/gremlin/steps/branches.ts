import { andThen, mapSequentially, type MaybePromise } from '../../../runtime/maybe-promise.js';
import { Pick } from '../builder/tokens.js';
import { evaluateAt, type ItemColumn, selector } from '../execution/by.js';
import { firstResults, isolated } from '../execution/children.js';
import type { TraversalCompiler } from '../execution/compiler.js';
import type { Frame } from '../execution/frame.js';
import { compilePredicate } from '../execution/predicates.js';
import {
  eachPosition,
  eachTraverser,
  OutputBuffer,
  type Push,
  type Stage,
  type StepOperator,
} from '../execution/stage.js';
import type { TraversalRun } from '../execution/traversal-run.js';
import type { Traverser, TraverserBatch } from '../execution/traverser.js';
import {
  childArgument,
  invalidTraversal,
  isToken,
  predicateArgument,
  wrongArgument,
} from '../tree/arguments.js';
import { Param, rest } from '../tree/signatures.js';
import { type Argument, Child, modulatorsOf, type Step, type Steps } from '../tree/step.js';
import { arePure, Trait } from '../tree/traits.js';
import type { StepTable } from './descriptor.js';
import { conditionOf } from './filters.js';

/** For each traverser, the positions of the branches that it takes. */
type Router = (batch: TraverserBatch, frame: Frame) => MaybePromise<readonly (readonly number[])[]>;

/** Sends traversers down branches, and keeps their order. A branch that gets none gives nothing, not even a count. */
function branching(compiler: TraversalCompiler, branches: readonly Steps[], route: Router): StepOperator {
  const { run } = compiler;
  const operators = branches.map((steps) => compiler.chain(steps));
  return (emit, frame) => {
    const output = new OutputBuffer(emit);
    const stages: (Stage | undefined)[] = [];
    const full = new Set<number>();
    const send = (branch: number, batch: TraverserBatch): MaybePromise<boolean> =>
      full.has(branch) ||
      andThen((stages[branch] ??= operators[branch](output.push, frame)).push(batch), (more) => {
        if (!more) full.add(branch);
        return output.isWanted && full.size < branches.length;
      });
    const sendAll = (
      batch: TraverserBatch,
      routes: readonly (readonly number[])[],
    ): MaybePromise<boolean> => {
      const batches = branchBatchesOf(batch, routes);
      return eachPosition(run, batches.length, (i) => send(batches[i].branch, batches[i].batch));
    };
    const endAll = (i: number): MaybePromise<boolean> => andThen(stages[i]?.end?.(), () => true);
    return {
      push: (batch) =>
        andThen(route(batch, frame), (routes) =>
          andThen(sendAll(batch, routes), (more) => andThen(output.flush(), (isWanted) => isWanted && more)),
        ),
      end: () => andThen(eachPosition(run, stages.length, endAll), output.flush),
    };
  };
}

interface BranchBatch {
  readonly branch: number;
  readonly batch: Traverser[];
}

/** Traversers that follow each other down the same branch go together. */
function branchBatchesOf(batch: TraverserBatch, routes: readonly (readonly number[])[]): BranchBatch[] {
  const batches: BranchBatch[] = [];
  routes.forEach((route, i) => {
    for (const branch of route) {
      const open = batches.at(-1);
      if (open?.branch === branch) open.batch.push(batch[i]);
      else batches.push({ branch, batch: [batch[i]] });
    }
  });
  return batches;
}

function union(step: Step, compiler: TraversalCompiler): StepOperator {
  const all = step.args.map((_, i) => i);
  return branching(
    compiler,
    step.args.map((child) => childArgument(step, child)),
    (batch) => batch.map(() => all),
  );
}

function ifElse(step: Step, compiler: TraversalCompiler): StepOperator {
  const condition = conditionOf(step, compiler, step.args[0]);
  const branches = [
    childArgument(step, step.args[1]),
    step.args.length > 2 ? childArgument(step, step.args[2]) : [],
  ];
  return branching(compiler, branches, (batch, frame) =>
    andThen(condition(batch, frame), (passes) => passes.map((passed) => [passed ? 0 : 1])),
  );
}

type Matcher = (batch: TraverserBatch, choices: ItemColumn, frame: Frame) => MaybePromise<readonly boolean[]>;

function matcherOf(step: Step, compiler: TraversalCompiler, key: Argument): Matcher {
  if (isToken(key, 'Pick')) return () => [];
  if (!(key instanceof Child)) {
    const passes = compilePredicate(predicateArgument(step, key), compiler.run);
    return (_, choices) => choices.map((choice) => choice !== undefined && passes(choice));
  }
  if (step.name === 'choose')
    throw invalidTraversal('Traversal is not allowed as a Pick token for choose().option()');
  const firsts = firstResults(compiler, key.steps);
  return (batch, choices, frame) =>
    andThen(evaluateAt(firsts, batch, choices, frame), (found) => found.map((item) => item !== undefined));
}

/** `branch()` takes every option that fits. `choose()` takes the first, and lets a traverser pass if there is none. */
function withOptions(step: Step, compiler: TraversalCompiler): StepOperator {
  const choose = selector(compiler, step.args[0], step.name);
  const options = modulatorsOf(step, 'option');
  for (const option of options) {
    if (option.args.length !== 2) throw wrongArgument(option, 'a key and a traversal', option.args.at(-1));
  }
  const branches = options.map((option) => childArgument(option, option.args[1]));
  const matchers = options.map(({ args }) => matcherOf(step, compiler, args[0]));
  const positions = options.map((_, i) => i);
  const [any, none, unproductive] = [Pick.any, Pick.none, Pick.unproductive].map((pick) =>
    positions.filter((i) => options[i].args[0] === pick),
  );
  const isChoice = step.name === 'choose';
  return branching(compiler, isChoice ? [...branches, []] : branches, (batch, frame) =>
    andThen(choose(batch, frame), (choices) =>
      andThen(
        mapSequentially(matchers, (matches) => matches(batch, choices, frame)),
        (columns) =>
          choices.map((choice, i) => {
            const fitting = positions.filter((option) => columns[option][i]);
            const otherwise = choice === undefined ? unproductive : none;
            const taken = [...(fitting.length > 0 ? fitting : otherwise), ...any];
            return isChoice ? [taken.at(0) ?? branches.length] : taken;
          }),
      ),
    ),
  );
}

/** Runs a child for one traverser, and tells whether it had results. */
type Attempt = (traverser: Traverser, emit: Push, frame: Frame) => MaybePromise<boolean>;

/** @param keepsPath - Whether the child's own traversers go on, rather than only their items. */
function attempt(compiler: TraversalCompiler, steps: Steps, keepsPath: boolean): Attempt {
  const child = isolated(compiler, steps);
  return (traverser, emit, frame) => {
    let hadResults = false;
    const forward: Push = (results) => {
      hadResults = true;
      return emit(
        results.map((result) => {
          const bulk = result.bulk * traverser.bulk;
          return keepsPath ? result.withBulk(bulk) : traverser.to(result.item, bulk);
        }),
      );
    };
    return andThen(child([traverser.withBulk(1)], frame, forward), () => hadResults);
  };
}

/** Where a second run may differ from the first, or leave a trace, a bulked traverser gets as many as it stands for. */
function locally(
  run: TraversalRun,
  step: Step,
  work: (traverser: Traverser, emit: Push, frame: Frame) => MaybePromise<unknown>,
): StepOperator {
  if (arePure([step])) return eachTraverser(run, work);
  return eachTraverser(run, (traverser, emit, frame) =>
    eachPosition(run, traverser.bulk, () => andThen(work(traverser.withBulk(1), emit, frame), () => true)),
  );
}

function onlyChild(step: Step): Steps {
  return childArgument(step, step.args[0]);
}

function optional(step: Step, compiler: TraversalCompiler): StepOperator {
  const child = attempt(compiler, onlyChild(step), true);
  return locally(compiler.run, step, (traverser, emit, frame) =>
    andThen(child(traverser, emit, frame), (hadResults) => hadResults || emit([traverser])),
  );
}

function coalesce(step: Step, compiler: TraversalCompiler): StepOperator {
  const children = step.args.map((child) => attempt(compiler, childArgument(step, child), false));
  return locally(compiler.run, step, (traverser, emit, frame) =>
    eachPosition(compiler.run, children.length, (i) =>
      andThen(children[i](traverser, emit, frame), (had) => !had),
    ),
  );
}

function sideEffect(step: Step, compiler: TraversalCompiler): StepOperator {
  const child = isolated(compiler, onlyChild(step));
  return locally(compiler.run, step, (traverser, emit, frame) =>
    andThen(
      child([traverser], frame, () => true),
      () => emit([traverser]),
    ),
  );
}

const BRANCHES = Trait.branches | Trait.unbatchable;

export const BRANCH_STEPS = {
  union: { signatures: [[rest(Param.traversal)]], starts: true, traits: BRANCHES, compile: union },
  branch: {
    signatures: [[Param.selector]],
    modulators: { option: Infinity },
    traits: BRANCHES,
    compile: withOptions,
  },
  choose: {
    signatures: [
      [Param.selector],
      [Param.condition, Param.traversal],
      [Param.condition, Param.traversal, Param.traversal],
    ],
    modulators: { option: Infinity },
    traits: BRANCHES,
    compile: (step, compiler) =>
      step.args.length > 1 ? ifElse(step, compiler) : withOptions(step, compiler),
  },
  local: {
    signatures: [[Param.traversal]],
    traits: Trait.unbatchable,
    compile: (step, compiler) => locally(compiler.run, step, attempt(compiler, onlyChild(step), true)),
  },
  flatMap: {
    signatures: [[Param.traversal]],
    traits: Trait.unbatchable,
    compile: (step, compiler) => locally(compiler.run, step, attempt(compiler, onlyChild(step), false)),
  },
  optional: { signatures: [[Param.traversal]], traits: Trait.unbatchable, compile: optional },
  coalesce: { signatures: [[rest(Param.traversal)]], traits: Trait.unbatchable, compile: coalesce },
  sideEffect: { signatures: [[Param.traversal]], compile: sideEffect },
} satisfies Partial<StepTable>;
