// From the calls as they were written to a tree of steps.
import type { Call } from '../builder/bytecode.js';
import { Scope } from '../builder/tokens.js';
import { ALIASES } from './aliases.js';
import { invalidTraversal, isToken } from './arguments.js';
import { withBoundLabels, withoutInfixes } from './connectives.js';
import { type Binding, Converter } from './convert.js';
import { applySetting, defaultSettings, isSetting, type Settings } from './settings.js';
import { checkCount, checkModulator, SCOPED } from './signatures.js';
import {
  type Argument,
  hasChildren,
  mapChildren,
  type Modulator,
  newStep,
  type Step,
  type StepName,
  type Steps,
  withModulator,
} from './step.js';

/** A whole traversal, before any strategy. */
export interface Lowered {
  readonly settings: Settings;
  readonly steps: Steps;
  readonly usesRegex: boolean;
}

export function lower(last: Call | undefined, binding: Binding): Lowered {
  const converter = new Converter(binding, lowerChild);
  const settings = defaultSettings();
  const calls = inOrder(last);
  let first = 0;
  for (; first < calls.length && isSetting(calls[first].name); first++) {
    try {
      applySetting(settings, calls[first], converter);
    } catch (error) {
      throw converter.located(error, calls[first].offset);
    }
  }
  const steps = withoutInfixes(stepsOf(calls, first, converter), true);
  return { settings, steps, usesRegex: converter.usesRegex };
}

function lowerChild(last: Call | undefined, converter: Converter): Steps {
  return withoutInfixes(stepsOf(inOrder(last), 0, converter), false);
}

function inOrder(last: Call | undefined): Call[] {
  const calls: Call[] = [];
  for (let call = last; call; call = call.previous) calls.push(call);
  return calls.reverse();
}

function stepsOf(calls: readonly Call[], first: number, converter: Converter): Steps {
  const chain = new Chain();
  let offset: number | undefined;
  try {
    for (let i = first; i < calls.length; i++) {
      offset = calls[i].offset;
      chain.add(
        calls[i],
        calls[i].args.map((input) => converter.argument(input)),
      );
    }
    return chain.finish();
  } catch (error) {
    throw converter.located(error, offset);
  }
}

const NO_REPEAT =
  'The repeat()-traversal was not defined: emit(), until() and times() stand beside a repeat()';

/** The steps of one traversal, as its calls come in. */
class Chain {
  readonly #steps: Step[] = [];
  /** The modulators of a `repeat()` that is yet to come. */
  #leading: Modulator[] | undefined;

  add({ name, offset }: Call, args: readonly Argument[]): void {
    const scope = isToken(args[0], 'Scope') && SCOPED.has(name) ? args[0] : undefined;
    if (scope) args = args.slice(1);
    checkCount(name, args.length);
    if (name === 'emit' || name === 'until' || name === 'times')
      return this.#addLoopModulator({ name, args });
    if (this.#leading && name !== 'repeat') throw invalidTraversal(NO_REPEAT);
    if (name === 'by' || name === 'from' || name === 'option' || name === 'with')
      return this.#modulate({ name, args });
    if (name === 'to' && !isToken(args[0], 'Direction')) return this.#modulate({ name, args });
    if (isSetting(name)) throw invalidTraversal(`${name}() cannot be used in a child traversal`);

    for (const step of ALIASES.get(name)?.(args) ?? [newStep(name as StepName, args, offset)]) {
      const isComplete = step.offset === offset && !scope;
      this.#addStep(isComplete ? step : { ...step, offset, isLocal: scope === Scope.local });
    }
  }

  finish(): Steps {
    if (this.#leading) throw invalidTraversal(NO_REPEAT);
    return this.#steps;
  }

  #addStep(step: Step): void {
    if (step.name === 'property' && this.#joinsNewElement(step)) return;
    if (step.name === 'where') step = mapChildren(step, withBoundLabels);
    if (this.#leading) step = { ...step, modulators: this.#leading };
    this.#leading = undefined;
    this.#steps.push(step);
  }

  /** The properties that follow `addV()` or `addE()` are written with the element. */
  #joinsNewElement(property: Step): boolean {
    const position = hasChildren(property) ? this.#steps.length - 1 : this.#lastPosition();
    const step = position < 0 ? undefined : this.#steps[position];
    if (step?.name !== 'addV' && step?.name !== 'addE') return false;
    this.#steps[position] = withModulator(step, { name: 'property', args: property.args });
    return true;
  }

  #addLoopModulator(modulator: Modulator): void {
    const position = this.#lastPosition();
    const step = position < 0 ? undefined : this.#steps[position];
    const conflicts = ({ name }: Modulator): boolean => (name === 'emit') === (modulator.name === 'emit');
    if (!this.#leading && step?.name === 'repeat' && !step.modulators.some(conflicts)) {
      this.#steps[position] = withModulator(step, modulator);
    } else if (this.#leading?.some(conflicts)) {
      throw invalidTraversal('A repeat() has one emit(), and one until() or times()');
    } else {
      (this.#leading ??= []).push({ ...modulator, isLeading: true });
    }
  }

  #modulate(modulator: Modulator): void {
    const isEnd = modulator.name === 'from' || modulator.name === 'to';
    const position = this.#lastPosition(isEnd ? 'property' : 'as');
    const step = position < 0 ? undefined : this.#steps[position];
    checkModulator(modulator.name, step);
    this.#steps[position] = withModulator(step, modulator);
  }

  /** The position of the last step that is not a label. */
  #lastPosition(skipped: StepName = 'as'): number {
    return this.#steps.findLastIndex(({ name }) => name !== 'as' && name !== skipped);
  }
}
