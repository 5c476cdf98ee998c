// Solves patterns by backtracking. What they bind is kept as step labels, so that later steps see it.
import { andThen, type MaybePromise } from '../../../runtime/maybe-promise.js';
import { mapOf } from '../execution/by.js';
import { type Isolated, isolated } from '../execution/children.js';
import type { TraversalCompiler } from '../execution/compiler.js';
import type { Frame } from '../execution/frame.js';
import { eachPosition, eachTraverser, type Push, type StepOperator } from '../execution/stage.js';
import type { TraversalRun } from '../execution/traversal-run.js';
import type { Traverser } from '../execution/traverser.js';
import { areEqual } from '../items/comparison.js';
import { isList } from '../items/item.js';
import { childArgument, invalidTraversal } from '../tree/arguments.js';
import { patternOf, withBoundLabels } from '../tree/connectives.js';
import { Param, rest } from '../tree/signatures.js';
import { type Argument, childrenOf, PredicateNode, type Step, type Steps } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { StepTable } from './descriptor.js';

type Goal =
  | {
      readonly kind: 'walk';
      readonly start: string;
      readonly end: string | undefined;
      readonly child: Isolated;
    }
  | { readonly kind: 'filter'; readonly needs: readonly string[]; readonly child: Isolated }
  | { readonly kind: 'or'; readonly choices: readonly (readonly Goal[])[] };

type Walk = Extract<Goal, { kind: 'walk' }>;
type Accept = (solution: Traverser) => MaybePromise<boolean>;

function goalsOf(compiler: TraversalCompiler, steps: Steps): Goal[] {
  const only = steps.length === 1 ? steps[0] : undefined;
  const inner = (step: Step): Goal[][] =>
    step.args.map((child) => goalsOf(compiler, childArgument(step, child)));
  if (only?.name === 'and') return inner(only).flat();
  if (only?.name === 'or') return [{ kind: 'or', choices: inner(only) }];
  if (only?.name === 'not' || only?.name === 'where') {
    const filter = withBoundLabels(steps, compiler.newStep);
    return [{ kind: 'filter', needs: filter.flatMap(labelsRead), child: isolated(compiler, filter) }];
  }
  const { start, steps: between, end } = patternOf(steps);
  if (start === undefined)
    throw invalidTraversal('Each pattern of match() starts with a label, as in as("a").out()');
  return [{ kind: 'walk', start, end, child: isolated(compiler, between) }];
}

function namesIn(argument: Argument): string[] {
  if (argument instanceof PredicateNode) return [argument.operand, ...argument.parts].flatMap(namesIn);
  if (isList(argument)) return argument.flatMap(namesIn);
  return typeof argument === 'string' ? [argument] : [];
}

function labelsRead(step: Step): string[] {
  const own = step.name === 'where' || step.name === 'bound' ? step.args.flatMap(namesIn) : [];
  return [...own, ...childrenOf(step).flatMap(({ steps }) => steps.flatMap(labelsRead))];
}

function walksOf(goals: readonly Goal[]): Walk[] {
  return goals.flatMap((goal) => {
    if (goal.kind === 'or') return goal.choices.flatMap(walksOf);
    return goal.kind === 'walk' ? [goal] : [];
  });
}

/** The label that an incoming traverser gets: the first from which most of the others can be reached. */
function startOf(run: TraversalRun, walks: readonly Walk[]): string | undefined {
  const reach = (start: string): number => {
    const reached = new Set([start]);
    for (const label of reached) {
      run.spend(walks.length);
      for (const walk of walks) if (walk.start === label) reached.add(walk.end ?? label);
    }
    return reached.size;
  };
  const sizes = walks.map(({ start }) => reach(start));
  return walks.at(sizes.indexOf(Math.max(...sizes)))?.start;
}

/** How soon a goal should be tried: those that only test come first. Infinity if it cannot be tried yet. */
function costOf(goal: Goal, isBound: (label: string) => boolean): number {
  switch (goal.kind) {
    case 'walk':
      if (!isBound(goal.start)) return Infinity;
      return goal.end === undefined || isBound(goal.end) ? 0 : 1;
    case 'filter':
      return goal.needs.every(isBound) ? 0 : Infinity;
    case 'or':
      return goal.choices.every((choice) => choice.some((inner) => costOf(inner, isBound) < Infinity))
        ? 2
        : Infinity;
  }
}

function solve(
  run: TraversalRun,
  goals: readonly Goal[],
  traverser: Traverser,
  frame: Frame,
  accept: Accept,
): MaybePromise<boolean> {
  if (goals.length === 0) return accept(traverser);
  const isBound = (label: string): boolean =>
    traverser.last(label) !== undefined || run.sideEffects.values.has(label);
  run.spend(goals.length);
  const costs = goals.map((goal) => costOf(goal, isBound));
  const least = Math.min(...costs);
  if (least === Infinity)
    throw invalidTraversal('The patterns of match() cannot be solved: some label is never reached');
  const position = costs.indexOf(least);
  const goal = goals[position];
  const rest = goals.toSpliced(position, 1);
  if (goal.kind === 'or') {
    return eachPosition(run, goal.choices.length, (i) =>
      solve(run, [...goal.choices[i], ...rest], traverser, frame, accept),
    );
  }

  let isWanted = true;
  const goOn = (next: Traverser): MaybePromise<boolean> =>
    isWanted && andThen(solve(run, rest, next, frame, accept), (more) => (isWanted = more));
  if (goal.kind === 'filter')
    return andThen(
      goal.child([traverser], frame, () => goOn(traverser)),
      () => isWanted,
    );

  const { start, end } = goal;
  const wanted = end === undefined ? undefined : traverser.last(end);
  const take: Push = (results) =>
    eachPosition(run, results.length, (i) => {
      const { item, bulk } = results[i];
      if (wanted !== undefined && !areEqual(item, wanted)) return true;
      const next = traverser.to(item, traverser.bulk * bulk);
      return goOn(end !== undefined && wanted === undefined ? next.labelled([end]) : next);
    });
  const from = traverser.last(start) ?? run.sideEffects.values.get(start) ?? null;
  return andThen(goal.child([traverser.to(from, 1)], frame, take), () => isWanted);
}

function match(step: Step, compiler: TraversalCompiler): StepOperator {
  const { run } = compiler;
  const goals = step.args.flatMap((child) => goalsOf(compiler, childArgument(step, child)));
  const walks = walksOf(goals);
  const start = startOf(run, walks);
  const labels = [...new Set(walks.flatMap((walk) => [walk.start, walk.end ?? walk.start]))];
  return eachTraverser(run, (traverser, emit, frame) => {
    const isPlaced = start === undefined || walks.some((walk) => traverser.last(walk.start) !== undefined);
    return solve(run, goals, isPlaced ? traverser : traverser.labelled([start]), frame, (solution) =>
      emit([
        solution.to(
          mapOf(
            labels,
            labels.map((label) => solution.last(label)),
          ),
        ),
      ]),
    );
  });
}

export const MATCH_STEPS = {
  match: {
    signatures: [[Param.traversal, rest(Param.traversal)]],
    traits: Trait.readsNames | Trait.unbatchable,
    compile: match,
  },
} satisfies Partial<StepTable>;
