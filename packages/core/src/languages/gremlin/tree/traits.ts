import { childrenOf, hasChildren, type Step, type StepName, type Steps } from './step.js';

/** What a step does or needs beside giving traversers, as bits. */
export const Trait = {
  writes: 1,
  /** It adds to a side effect, or fails. */
  effects: 2,
  random: 4,
  needsPaths: 8,
  /** It looks up step labels or side effects. */
  readsNames: 16,
} as const;

const NAMES: Record<keyof typeof Trait, readonly StepName[]> = {
  writes: ['addV', 'addE', 'mergeV', 'mergeE', 'property', 'drop'],
  effects: ['aggregate', 'subgraph', 'fail'],
  random: ['coin', 'sample'],
  needsPaths: ['path', 'simplePath', 'cyclicPath', 'tree', 'otherV'],
  readsNames: ['select', 'where', 'bound', 'match', 'math', 'format', 'addE', 'cap'],
};

const BY_NAME = new Map<StepName, number>();
for (const [trait, names] of Object.entries(NAMES)) {
  for (const name of names) BY_NAME.set(name, (BY_NAME.get(name) ?? 0) | Trait[trait as keyof typeof Trait]);
}

/** With an argument, these gather into a side effect. */
export const GATHERING: ReadonlySet<StepName> = new Set<StepName>(['group', 'groupCount', 'tree']);

/** These give one result for all their traversers. */
const REDUCING: ReadonlySet<StepName> = new Set<StepName>([
  'count',
  'sum',
  'min',
  'max',
  'mean',
  'fold',
  'cap',
]);

/** What these give for a traverser depends on the others. */
const COMPARING: ReadonlySet<StepName> = new Set<StepName>([
  ...(['order', 'dedup', 'range', 'tail', 'sample', 'barrier', 'aggregate', 'subgraph', 'inject'] as const),
  'timeLimit',
  'storedCount',
]);

/** The children of these see all their traversers as one stream. */
const BRANCHING: ReadonlySet<StepName> = new Set<StepName>(['union', 'choose', 'branch', 'repeat']);

export function ownTraits({ name, args }: Step): number {
  const traits = BY_NAME.get(name) ?? 0;
  if (args.length === 0) return traits;
  return traits | (GATHERING.has(name) ? Trait.effects : 0) | (name === 'dedup' ? Trait.readsNames : 0);
}

const knownTraits = new WeakMap<Step, number>();

/** The traits of some steps and of all their children. */
export function traitsOf(steps: Steps): number {
  let traits = 0;
  for (const step of steps) traits |= ownTraits(step) | (hasChildren(step) ? traitsOfChildren(step) : 0);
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
  if (REDUCING.has(step.name) || COMPARING.has(step.name) || GATHERING.has(step.name)) return true;
  return BRANCHING.has(step.name) && childrenOf(step).some(({ steps }) => steps.some(isStateful));
}

/** The steps from a vertex along its edges. */
export const EXPANSIONS: ReadonlySet<StepName> = new Set<StepName>([
  'out',
  'in',
  'both',
  'outE',
  'inE',
  'bothE',
]);
