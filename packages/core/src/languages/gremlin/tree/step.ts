import type { PropertyIndex } from '../../../kernel/indexes/definition.js';
import type { IndexLookup } from '../../../kernel/indexes/seek.js';
import type { CallName, ModulatorName, SettingName } from '../builder/call-names.js';
import type { Item } from '../items/item.js';
import type { RuntimeDescriptor } from '../steps/descriptor.js';

/** The steps that only strategies and lowering make. */
export type InternalName = 'bound' | 'bulk' | 'degree' | 'storedCount';

/** The calls that are lowered to steps of other names, as `limit()` is to `range()`. */
export type AliasName =
  'hasLabel' | 'hasId' | 'hasKey' | 'hasValue' | 'limit' | 'skip' | 'to' | 'toE' | 'toV';

export type StepName = Exclude<CallName, SettingName | ModulatorName | AliasName> | InternalName;

export type Argument = Item | PredicateNode | Child;

/** A call that says more about a step. `visible` is the filter of what a merge may find. */
export interface Modulator {
  readonly name: ModulatorName | 'to' | 'property' | 'visible';
  readonly args: readonly Argument[];
  /** Whether it stands before its `repeat()`. */
  readonly isLeading?: boolean;
}

/** Where `V()` or `E()` finds its elements, if not by id or among all. */
export type ElementSource =
  | { readonly kind: 'labels'; readonly labels: readonly string[] }
  | { readonly kind: 'index'; readonly index: PropertyIndex; readonly lookups: readonly IndexLookup[] };

/** A step with its modulators. Strategies make new steps, and never change one. */
export interface Step {
  readonly name: StepName;
  readonly descriptor: RuntimeDescriptor;
  /** The bits of `Trait` that its descriptor gives it. */
  readonly traits: number;
  readonly args: readonly Argument[];
  /** Whether its first argument was `Scope.local`. */
  readonly isLocal: boolean;
  readonly modulators: readonly Modulator[];
  /** Where it stands, if it comes from text. */
  readonly offset: number | undefined;
  readonly source: ElementSource | undefined;
  /** How many of its first results are wanted, if a strategy has found that the others are not. */
  readonly top: number | undefined;
}

export type Steps = readonly Step[];

/** A traversal that is the argument of a step. */
export class Child {
  readonly steps: Steps;

  constructor(steps: Steps) {
    this.steps = steps;
  }
}

/** A predicate. `and`, `or` and `not` have parts, and the others an operand: for `within`, a collection. */
export class PredicateNode {
  readonly operator: string;
  readonly operand: Item;
  readonly parts: readonly PredicateNode[];

  constructor(operator: string, operand: Item, parts: readonly PredicateNode[] = []) {
    this.operator = operator;
    this.operand = operand;
    this.parts = parts;
  }
}

export const NO_MODULATORS: readonly Modulator[] = [];

/** Makes a step by its name. The steps' own files are handed this, as the table that it reads imports them. */
export type NewStep = (name: StepName, args?: readonly Argument[], offset?: number) => Step;

export function withModulator(step: Step, modulator: Modulator): Step {
  return { ...step, modulators: [...step.modulators, modulator] };
}

export function modulatorsOf(step: Step, name: Modulator['name']): readonly Modulator[] {
  return step.modulators.length === 0
    ? NO_MODULATORS
    : step.modulators.filter((other) => other.name === name);
}

const isChild = (argument: Argument): argument is Child => argument instanceof Child;

export function hasChildren({ args, modulators }: Step): boolean {
  return args.some(isChild) || modulators.some((modulator) => modulator.args.some(isChild));
}

export function childrenOf({ args, modulators }: Step): Child[] {
  return [...args, ...modulators.flatMap((modulator) => modulator.args)].filter(isChild);
}

export function mapChildren(step: Step, change: (steps: Steps, parent: Step) => Steps): Step {
  if (!hasChildren(step)) return step;
  const changed = (args: readonly Argument[]): Argument[] =>
    args.map((argument) => (isChild(argument) ? new Child(change(argument.steps, step)) : argument));
  const modulators = step.modulators.map((modulator) => ({ ...modulator, args: changed(modulator.args) }));
  return { ...step, args: changed(step.args), modulators };
}

/** Replaces each step, at any depth, with some steps. What replaces it is not looked at again. */
export function replaceSteps(steps: Steps, replace: (step: Step) => Steps): Steps {
  return steps.flatMap((step) => replace(mapChildren(step, (inner) => replaceSteps(inner, replace))));
}
