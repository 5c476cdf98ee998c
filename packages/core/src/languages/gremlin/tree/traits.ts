import { childrenOf, hasChildren, type Step, type Steps } from './step.js';

/** What strategies and the compiler may know of a step, as bits. A step's descriptor says which it has. */
export const Trait = {
  writes: 1 << 0,
  /** It adds to a side effect, or fails. */
  effects: 1 << 1,
  random: 1 << 2,
  needsPaths: 1 << 3,
  /** It looks up step labels or side effects. */
  readsNames: 1 << 4,
  /** Unless its scope is local, what it gives for a traverser depends on the others. */
  stateful: 1 << 5,
  /** Its children see all its traversers as one stream. */
  branches: 1 << 6,
  /** It goes from a vertex along its edges. Its arguments are their labels. */
  expands: 1 << 7,
  /** It gives vertices, which a strategy may have to hide. So for the next two. */
  readsVertices: 1 << 8,
  readsEdges: 1 << 9,
  readsProperties: 1 << 10,
  /** It may do much work after its first result, or give traversers that have lost their origin. */
  unbatchable: 1 << 11,
  /** Unless its scope is local, it would show how many traversers a write before it takes at once. */
  seesBatchSize: 1 << 12,
  /** It gives one traverser for each that it gets. */
  oneToOne: 1 << 13,
  /** It gives the same, in the same order, whether or not equal traversers before it were merged. */
  ignoresBulking: 1 << 14,
  /** It asks of a child only whether it has a result. */
  testsChildren: 1 << 15,
  /** It passes a traverser only if each of its children has a result. */
  conjunctive: 1 << 16,
} as const;

/** Whether a step itself, not counting its children, has any of some traits. */
export function hasTrait(step: Step, traits: number): boolean {
  return (step.traits & traits) !== 0;
}

const knownTraits = new WeakMap<Step, number>();

/** The traits of some steps and of all their children. */
export function traitsOf(steps: Steps): number {
  let traits = 0;
  for (const step of steps) traits |= step.traits | (hasChildren(step) ? traitsOfChildren(step) : 0);
  return traits;
}

function traitsOfChildren(step: Step): number {
  let traits = knownTraits.get(step);
  if (traits !== undefined) return traits;
  traits = 0;
  for (const child of childrenOf(step)) traits |= traitsOf(child.steps);
  knownTraits.set(step, traits);
  return traits;
}

/** Whether running some steps twice gives the same, and changes nothing. */
export function arePure(steps: Steps): boolean {
  return (traitsOf(steps) & (Trait.writes | Trait.effects | Trait.random)) === 0;
}

/** Whether the results for a traverser depend on the others that pass. */
export function isStateful(step: Step): boolean {
  if (step.isLocal) return false;
  if (hasTrait(step, Trait.stateful)) return true;
  return hasTrait(step, Trait.branches) && childrenOf(step).some(({ steps }) => steps.some(isStateful));
}
