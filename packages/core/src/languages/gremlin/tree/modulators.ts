// The calls that say more about the step beside them. A step's descriptor says which of them it takes.
import type { CallName, ModulatorName } from '../builder/call-names.js';
import { invalidTraversal, isToken } from './arguments.js';
import { Param, parameter, type Signatures, token } from './signatures.js';
import { type Argument, type Modulator, modulatorsOf, type Step, type StepName } from './step.js';

export interface ModulatorDescriptor {
  readonly signatures: Signatures;
  /** Whether every step takes it. */
  readonly followsAnyStep?: true;
  /** The step that may stand between it and its own, as `as()` always may. */
  readonly skips?: StepName;
  /** The part of a loop that it gives. A loop has each part once, and it may also stand before the loop. */
  readonly loopPart?: 'emit' | 'exit';
  /** Whether some arguments make the call the step of the same name instead. */
  readonly isStep?: (args: readonly Argument[]) => boolean;
}

/** `to()` is listed with the steps, as it is one too. */
export type ModulatorCall = ModulatorName | 'to';

export const MODULATORS: Readonly<Record<ModulatorCall, ModulatorDescriptor>> = {
  by: {
    signatures: [
      [],
      [Param.selector],
      [parameter('a token', token('Order').accepts)],
      [Param.selector, token('Order')],
    ],
  },
  from: { signatures: [[Param.operand]], skips: 'property' },
  to: { signatures: [[Param.operand]], skips: 'property', isStep: (args) => isToken(args[0], 'Direction') },
  option: {
    signatures: [
      [Param.anything],
      [Param.anything, Param.operand],
      [Param.anything, Param.operand, token('Cardinality')],
    ],
  },
  with: { signatures: [[Param.string], [Param.string, Param.anything]], followsAnyStep: true },
  emit: { signatures: [[], [Param.condition]], loopPart: 'emit' },
  until: { signatures: [[Param.condition]], loopPart: 'exit' },
  times: { signatures: [[Param.integer]], loopPart: 'exit' },
};

const BY_NAME: ReadonlyMap<string, ModulatorDescriptor> = new Map(Object.entries(MODULATORS));

export function isModulator(name: CallName, args: readonly Argument[]): name is ModulatorCall {
  const descriptor = BY_NAME.get(name);
  return descriptor !== undefined && !descriptor.isStep?.(args);
}

export function loopPartOf({ name }: Modulator): ModulatorDescriptor['loopPart'] {
  return BY_NAME.get(name)?.loopPart;
}

export function takesModulator({ descriptor }: Step, name: Modulator['name']): boolean {
  return descriptor.modulators?.[name] !== undefined;
}

/** Refuses a modulator that a step does not take, or of which it has enough. */
export function checkModulator(name: ModulatorCall, step: Step | undefined): asserts step is Step {
  if (!step) throw invalidTraversal(`${name}() cannot start a traversal`);
  if (MODULATORS[name].followsAnyStep) return;
  const most = step.descriptor.modulators?.[name];
  if (most === undefined) throw invalidTraversal(`${name}() cannot follow ${step.name}()`);
  if (modulatorsOf(step, name).length < most) return;
  // The words are those that TinkerPop's scenarios look for.
  const title = step.name[0].toUpperCase() + step.name.slice(1);
  const amount = most === 1 ? `one ${name} modulator` : `${most === 2 ? 'two' : most} ${name} modulators`;
  throw invalidTraversal(`${title} step can only have ${amount}`);
}
