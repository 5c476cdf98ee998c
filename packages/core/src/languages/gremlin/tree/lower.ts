// From the calls as they were written to a tree of steps.
import type { Call } from '../builder/bytecode.js';
import { Scope } from '../builder/tokens.js';
import type { CallDescriptor, StepTable } from '../steps/descriptor.js';
import { newStep, STEPS } from '../steps/table.js';
import { invalidTraversal, isToken } from './arguments.js';
import { withoutInfixes } from './connectives.js';
import { type Binding, Converter } from './convert.js';
import {
  checkModulator,
  isModulator,
  loopPartOf,
  type ModulatorCall,
  MODULATORS,
  takesModulator,
} from './modulators.js';
import { defaultSettings, isSetting, type Settings, SETTINGS } from './settings.js';
import { checkArguments } from './signatures.js';
import {
  type Argument,
  hasChildren,
  type InternalName,
  type Modulator,
  type NewStep,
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
  for (; first < calls.length; first++) {
    const call = calls[first];
    if (!isSetting(call.name)) break;
    converter.meter.spend(1);
    try {
      SETTINGS[call.name](settings, call, converter);
    } catch (error) {
      throw converter.located(error, call.offset);
    }
  }
  const steps = withoutInfixes(stepsOf(calls, first, converter), true, newStep);
  return { settings, steps, usesRegex: converter.usesRegex };
}

function lowerChild(last: Call | undefined, converter: Converter): Steps {
  return withoutInfixes(stepsOf(inOrder(last), 0, converter), false, newStep);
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
      converter.meter.spend(1);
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

type StepCallName = Exclude<keyof StepTable, InternalName>;

const NO_REPEAT =
  'The repeat()-traversal was not defined: emit(), until() and times() stand beside a repeat()';

/** The steps of one traversal, as its calls come in. */
class Chain {
  readonly #steps: Step[] = [];
  /** The modulators of a `repeat()` that is yet to come. */
  #leading: Modulator[] | undefined;

  add({ name, offset }: Call, args: readonly Argument[]): void {
    if (isModulator(name, args)) return this.#addModulator(name, args);
    // Neither the builder nor the parser takes a setting after the first step.
    const descriptor: CallDescriptor = STEPS[name as StepCallName];
    const scope = descriptor.takesScope && isToken(args[0], 'Scope') ? args[0] : undefined;
    if (scope) args = args.slice(1);
    checkArguments(name, descriptor.signatures, args);
    const newStepHere: NewStep = (stepName, stepArgs, at = offset) => newStep(stepName, stepArgs, at);
    for (const step of descriptor.lower?.(args, newStepHere) ?? [newStep(name as StepName, args, offset)]) {
      this.#addStep(scope === Scope.local ? { ...step, isLocal: true } : step);
    }
  }

  finish(): Steps {
    if (this.#leading) throw invalidTraversal(NO_REPEAT);
    return this.#steps;
  }

  #addStep(step: Step): void {
    if (this.#leading) {
      if (!this.#leading.every(({ name }) => takesModulator(step, name))) throw invalidTraversal(NO_REPEAT);
      step = { ...step, modulators: this.#leading };
      this.#leading = undefined;
    }
    if (step.name !== 'property' || !this.#joinsNewElement(step)) this.#steps.push(step);
  }

  /** The properties that follow `addV()` or `addE()` are written with the element. */
  #joinsNewElement(property: Step): boolean {
    const position = hasChildren(property) ? this.#steps.length - 1 : this.#lastPosition();
    const step = position < 0 ? undefined : this.#steps[position];
    if (!step || !takesModulator(step, 'property')) return false;
    this.#steps[position] = withModulator(step, { name: 'property', args: property.args });
    return true;
  }

  #addModulator(name: ModulatorCall, args: readonly Argument[]): void {
    const { signatures, loopPart, skips } = MODULATORS[name];
    checkArguments(name, signatures, args);
    if (loopPart) return this.#addLoopModulator({ name, args });
    if (this.#leading) throw invalidTraversal(NO_REPEAT);
    const position = this.#lastPosition(skips);
    const step = position < 0 ? undefined : this.#steps[position];
    checkModulator(name, step);
    this.#steps[position] = withModulator(step, { name, args });
  }

  #addLoopModulator(modulator: Modulator): void {
    const position = this.#lastPosition();
    const step = position < 0 ? undefined : this.#steps[position];
    const conflicts = (other: Modulator): boolean => loopPartOf(other) === loopPartOf(modulator);
    if (!this.#leading && step && takesModulator(step, modulator.name) && !step.modulators.some(conflicts)) {
      this.#steps[position] = withModulator(step, modulator);
    } else if (this.#leading?.some(conflicts)) {
      throw invalidTraversal('A repeat() has one emit(), and one until() or times()');
    } else {
      (this.#leading ??= []).push({ ...modulator, isLeading: true });
    }
  }

  /** The position of the last step that is not a label. */
  #lastPosition(skipped: StepName = 'as'): number {
    return this.#steps.findLastIndex(({ name }) => name !== 'as' && name !== skipped);
  }
}
