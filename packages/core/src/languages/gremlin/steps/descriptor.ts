import type { StartName } from '../builder/call-names.js';
import type { StepCompiler } from '../execution/compiler.js';
import type { Signatures } from '../tree/signatures.js';
import type { AliasName, Argument, InternalName, Modulator, NewStep, StepName, Steps } from '../tree/step.js';

/** Makes the steps that a call stands for, of arguments that fit one of its signatures. */
export type Lowering = (args: readonly Argument[], newStep: NewStep) => Steps;

/** How a step is called. */
export interface CallDescriptor {
  /** Its overloads, without the `Scope`. */
  readonly signatures: Signatures;
  /** Whether a `Scope` may stand before its arguments. */
  readonly takesScope?: true;
  /** Without this, a call becomes one step with the same name and arguments. */
  readonly lower?: Lowering;
}

/** How a step of the tree runs. */
export interface RuntimeDescriptor {
  /** The modulators that it takes, and how many of each. */
  readonly modulators?: Readonly<Partial<Record<Modulator['name'], number>>>;
  /** Bits of `Trait`. */
  readonly traits?: number;
  /** Further traits, which it has only if it has arguments. */
  readonly traitsWithArguments?: number;
  readonly compile: StepCompiler;
}

/** All that is known of a step. */
export interface StepDescriptor extends CallDescriptor, RuntimeDescriptor {}

/** A step that may start a traversal. */
export interface StartDescriptor extends StepDescriptor {
  readonly starts: true;
}

/** Another spelling of some steps. It is gone before anything runs. */
export interface AliasDescriptor extends CallDescriptor {
  readonly lower: Lowering;
}

/** A descriptor for each step that the builder has a method for, and for each internal step. */
export interface StepTable
  extends
    Readonly<Record<StartName, StartDescriptor>>,
    Readonly<Record<Exclude<StepName, StartName | InternalName>, StepDescriptor>>,
    Readonly<Record<AliasName, AliasDescriptor>>,
    Readonly<Record<InternalName, RuntimeDescriptor>> {}
