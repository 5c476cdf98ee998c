import { QueryError } from '../../../errors/query-error.js';
import { andThen, type MaybePromise } from '../../../runtime/maybe-promise.js';
import type { Optimisation } from '../strategies/names.js';
import type { NewStep, Step, Steps } from '../tree/step.js';
import { hasTrait, Trait, traitsOf } from '../tree/traits.js';
import { boundedStep, eachPosition, type Push, type Stage, type StepOperator } from './stage.js';
import type { StepProfile } from './step-profile.js';
import { paced } from './pacing.js';
import type { TraversalRun } from './traversal-run.js';

/** Where a step stands in its traversal. */
export interface StepPosition {
  readonly isFirst: boolean;
  /** Whether its traversers go straight to the results. */
  readonly isFinal: boolean;
}

export type StepCompiler = (step: Step, compiler: TraversalCompiler, position: StepPosition) => StepOperator;

/** After this many steps in a row the stack is let go, so that no traversal is too long for it. */
const STAGES_PER_STACK = 48;

const ACTS = Trait.writes | Trait.effects;

/** What compiling a step counts for, in the units of `Run.spend`. */
const WORK_TO_COMPILE = 256;

/** Makes the steps of one run ready. */
export class TraversalCompiler {
  readonly run: TraversalRun;
  /** The traits of the whole traversal. */
  readonly traits: number;
  readonly newStep: NewStep;
  readonly #root: Steps;
  readonly #stepProfile: StepProfile | undefined;

  constructor(run: TraversalRun, root: Steps, newStep: NewStep, stepProfile: StepProfile | undefined) {
    this.run = run;
    this.traits = traitsOf(root);
    this.newStep = newStep;
    this.#root = root;
    this.#stepProfile = stepProfile;
  }

  isOn(strategy: Optimisation): boolean {
    return !this.run.settings.without?.has(strategy);
  }

  chain(steps: Steps): StepOperator {
    // What a write or a side effect does before a limit or another scan must not depend on the size of a batch.
    const lastObserver = this.traits & ACTS ? steps.findLastIndex(seesBatchSize) : -1;
    const operators = steps.map((step, i) => {
      const position = { isFirst: i === 0, isFinal: steps === this.#root && i === steps.length - 1 };
      this.run.spend(WORK_TO_COMPILE);
      const operator = paced(this.run, step, this.#step(step, position));
      return i < lastObserver && traitsOf([step]) & ACTS ? oneByOne(this.run, operator) : operator;
    });
    return operators.length === 1 ? operators[0] : joined(operators);
  }

  #step(step: Step, position: StepPosition): StepOperator {
    const { run } = this;
    const { offset } = step;
    let operator: StepOperator;
    try {
      operator = step.descriptor.compile(step, this, position);
    } catch (error) {
      throw offset === undefined ? error : run.located(error, offset);
    }
    if (mayReadRecords(step)) operator = boundedStep(run, operator);
    if (this.traits & Trait.effects && hasTrait(step, Trait.readsNames))
      operator = flushingSideEffects(run, operator);
    if (offset !== undefined) operator = locating(run, offset, operator);
    return this.#stepProfile?.around(step, operator) ?? operator;
  }
}

function mayReadRecords(step: Step): boolean {
  if (step.name === 'has' || step.name === 'format') return true;
  return hasTrait(step, Trait.readsProperties) || step.modulators.some(({ name }) => name === 'by');
}

function seesBatchSize(step: Step): boolean {
  return !step.isLocal && hasTrait(step, Trait.seesBatchSize);
}

function joined(operators: readonly StepOperator[]): StepOperator {
  return (emit, frame) => {
    const ends: (() => MaybePromise<unknown>)[] = [];
    let push = emit;
    for (let i = operators.length - 1; i >= 0; i--) {
      const stage = operators[i](push, frame);
      if (stage.end) ends.push(stage.end);
      push = (i + 1) % STAGES_PER_STACK === 0 ? onFreshStack(stage.push) : stage.push;
    }
    const end = (): MaybePromise<unknown> => {
      for (let next = ends.pop(); next; next = ends.pop()) {
        const ending = next();
        if (ending instanceof Promise) return ending.then(end);
      }
      return undefined;
    };
    return { push, end: ends.length > 0 ? end : undefined };
  };
}

function onFreshStack(push: Push): Push {
  return (batch) => Promise.resolve(batch).then(push);
}

function oneByOne(run: TraversalRun, operator: StepOperator): StepOperator {
  return (emit, frame) => {
    const { push, end } = operator(emit, frame);
    return { push: (batch) => eachPosition(run, batch.length, (i) => push([batch[i]])), end };
  };
}

function flushingSideEffects(run: TraversalRun, operator: StepOperator): StepOperator {
  return (emit, frame) => {
    const { push, end } = operator(emit, frame);
    return { push: (batch) => andThen(run.sideEffects.flush(), () => push(batch)), end };
  };
}

/** Points the errors of a step at its place in the text. Those of later steps already point at theirs. */
function locating(run: TraversalRun, offset: number, operator: StepOperator): StepOperator {
  const fail = (error: unknown): never => {
    throw error instanceof QueryError ? run.located(error, offset) : error;
  };
  function guarded<A, R>(work: (argument: A) => MaybePromise<R>, argument: A): MaybePromise<R> {
    try {
      const result = work(argument);
      return result instanceof Promise ? result.catch(fail) : result;
    } catch (error) {
      return fail(error);
    }
  }
  return (emit, frame): Stage => {
    const { push, end } = operator(emit, frame);
    return { push: (batch) => guarded(push, batch), end: end && (() => guarded(end, undefined)) };
  };
}
