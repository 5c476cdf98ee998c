import type { Catalog } from '../../../kernel/catalog/catalog.js';
import type { WorkMeter } from '../../../values/work-meter.js';
import { Order } from '../builder/tokens.js';
import { newStep } from '../steps/table.js';
import { childrenOf, hasChildren, mapChildren, type Step, type StepName, type Steps } from '../tree/step.js';
import { arePure, hasTrait, isStateful, Trait } from '../tree/traits.js';
import { elementSource } from './element-source.js';
import type { Optimisation } from './names.js';

/** What a rewrite knows of the traversal around its steps. */
export interface RewriteContext {
  readonly catalog: Catalog;
  /** The step whose child they are. */
  readonly parent: Step | undefined;
  readonly root: Steps;
  /** For work that is not linear in the steps. */
  readonly meter: WorkMeter;
}

type Rewrite = (steps: Steps, context: RewriteContext) => Steps;

const isCount = (step: Step | undefined): boolean => step?.name === 'count' && !step.isLocal;

const FAR_ENDS: Partial<Record<StepName, readonly StepName[]>> = {
  outE: ['inV', 'otherV'],
  inE: ['outV', 'otherV'],
  bothE: ['otherV'],
};

const directionOf = ({ name }: Step): StepName => name.replace(/E$/, '') as StepName;

/** `outE().inV()` becomes `out()`, unless some step looks at paths, which would lack the edge. */
function adjacentVertex(steps: Steps, { root }: RewriteContext): Steps {
  const isPair = (step: Step, i: number): boolean =>
    i + 1 < steps.length && (FAR_ENDS[step.name]?.includes(steps[i + 1].name) ?? false);
  if (!steps.some(isPair) || showsPaths(root)) return steps;
  return steps.flatMap((step, i) => {
    if (i > 0 && isPair(steps[i - 1], i - 1)) return [];
    return isPair(step, i)
      ? { ...newStep(directionOf(step), step.args, step.offset), modulators: step.modulators }
      : step;
  });
}

function showsPaths(steps: Steps): boolean {
  const shows = (step: Step): boolean => step.name !== 'otherV' && hasTrait(step, Trait.needsPaths);
  return steps.some((step) => shows(step) || childrenOf(step).some((child) => showsPaths(child.steps)));
}

/** `g.V().count()` and `g.V().hasLabel('Person').count()` read a stored count. Only at the very start. */
function storedCount(steps: Steps, { parent }: RewriteContext): Steps {
  if (parent || !isCount(steps.at(1))) return steps;
  const [{ name, args, source, offset }] = steps;
  const isPlain = !source || (source.kind === 'labels' && source.labels.length === 1);
  if ((name !== 'V' && name !== 'E') || args.length > 0 || !isPlain) return steps;
  const labels = source?.kind === 'labels' ? source.labels : [];
  return [newStep('storedCount', [name === 'V' ? 'vertex' : 'edge', ...labels], offset), ...steps.slice(2)];
}

/** `out().count()` and `filter(out())` read degrees. Not in the patterns of `match()`, whose ends are bound. */
function degree(steps: Steps, { parent }: RewriteContext): Steps {
  const isAsked = parent !== undefined && hasTrait(parent, Trait.testsChildren);
  const isCounted = (step: Step, i: number): boolean =>
    hasTrait(step, Trait.expands) &&
    (i + 1 < steps.length ? isCount(steps[i + 1]) : isAsked && steps[0].name !== 'as');
  if (!steps.some(isCounted)) return steps;
  return steps.map((step, i) =>
    isCounted(step, i) ? newStep('degree', [directionOf(step), ...step.args], step.offset) : step,
  );
}

/**
 * In `out().out().out().count()`, equal traversers are merged before the third hop. Only where the next step
 * that sees several traversers cannot tell, and no `limit()` would end the work early.
 */
function bulking(steps: Steps, { meter }: RewriteContext): Steps {
  if (steps.length < 4 || steps.some(({ name }) => name === 'range')) return steps;
  let hops = steps[0].name === 'V' && steps[0].args.length === 0 && steps[0].source?.kind !== 'index' ? 1 : 0;
  const result: Step[] = [];
  steps.forEach((step, i) => {
    if (hasTrait(step, Trait.expands) && hops++ >= 2 && ignoresBulkingFrom(steps, i, meter))
      result.push(newStep('bulk'));
    result.push(step);
  });
  return result;
}

function ignoresBulkingFrom(steps: Steps, start: number, meter: WorkMeter): boolean {
  let end = start;
  while (end < steps.length && !isStateful(steps[end]) && arePure([steps[end]])) end++;
  meter.spend(end - start);
  return end < steps.length && hasTrait(steps[end], Trait.ignoresBulking) && arePure([steps[end]]);
}

/**
 * In `order().by('age').limit(10)`, the sort keeps only the first ten. It then reads its keys as traversers
 * come, so not if a write or a side effect might still change them. A shuffle needs all its traversers.
 */
function orderLimit(steps: Steps, { root, meter }: RewriteContext): Steps {
  if (!steps.some(({ name }) => name === 'order') || !arePure(root)) return steps;
  return steps.map((step, i) => {
    if (step.name !== 'order' || step.isLocal) return step;
    if (step.modulators.some(({ args }) => args.includes(Order.shuffle))) return step;
    meter.spend(steps.length);
    const next = steps.find((later, j) => j > i && !hasTrait(later, Trait.oneToOne));
    const end = next?.name === 'range' && !next.isLocal ? (next.args[1] as number) : -1;
    return end > 0 ? { ...step, top: end } : step;
  });
}

const REWRITES: readonly (readonly [Optimisation, Rewrite])[] = [
  ['AdjacentVertexStrategy', adjacentVertex],
  ['ElementSourceStrategy', (steps, { catalog, meter }) => elementSource(steps, catalog, meter)],
  ['StoredCountStrategy', storedCount],
  ['DegreeStrategy', degree],
  ['BulkingStrategy', bulking],
  ['OrderLimitStrategy', orderLimit],
];

const WORK_PER_CHILD = 1024;

export function optimise(
  root: Steps,
  catalog: Catalog,
  without: ReadonlySet<string> | undefined,
  meter: WorkMeter,
): Steps {
  function rewritten(steps: Steps, parent?: Step): Steps {
    if (steps.some(hasChildren)) steps = steps.map((step) => mapChildren(step, rewritten));
    // A rewrite of any child may look at the whole traversal.
    meter.spend(WORK_PER_CHILD);
    const context = { catalog, parent, root, meter };
    for (const [name, rewrite] of REWRITES) if (!without?.has(name)) steps = rewrite(steps, context);
    return steps;
  }
  return rewritten(root);
}
