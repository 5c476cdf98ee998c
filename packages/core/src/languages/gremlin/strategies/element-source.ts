import type { Catalog } from '../../../kernel/catalog/catalog.js';
import type { PropertyIndex } from '../../../kernel/indexes/definition.js';
import type { Bound, IndexLookup } from '../../../kernel/indexes/seek.js';
import type { WorkMeter } from '../../../values/work-meter.js';
import { T } from '../builder/tokens.js';
import { DEFAULT_LABEL } from '../execution/elements.js';
import { isNumber } from '../items/comparison.js';
import { isElement, isScalar, type Item, type ItemList, membersOf, type Scalar } from '../items/item.js';
import { typeOfItem } from '../items/types.js';
import { idOf } from '../tree/arguments.js';
import { type Argument, childrenOf, PredicateNode, type Step, type Steps } from '../tree/step.js';
import { arePure, hasTrait, Trait } from '../tree/traits.js';

/** A seek of one index, the filters that it makes needless, and how much it narrows the search. */
interface Seek {
  readonly index: PropertyIndex;
  readonly lookups: readonly IndexLookup[];
  readonly used: readonly Step[];
  readonly score: number;
}

/** Past this many lookups, a further key is left to its filter. */
const MAX_LOOKUPS = 4096;

/**
 * `V().has('Person', 'uid', 7)` becomes a seek of an index, `V().hasLabel('Person')` a scan of that label, and
 * `V().hasId(7)` becomes `V(7)`. Elements still come by id. It looks only at the filters right after the start.
 */
export function elementSource(steps: Steps, catalog: Catalog, meter: WorkMeter): Steps {
  for (let i = 0; i < steps.length - 1; i++) {
    const start = steps[i];
    if ((start.name !== 'V' && start.name !== 'E') || start.args.length > 0) continue;
    meter.spend(steps.length);
    const filters: Step[] = [];
    for (let j = i + 1; j < steps.length && canBePassed(steps[j]); j++) filters.push(...testsIn(steps[j]));
    const found = filters.length > 0 ? narrowed(start, filters, catalog) : undefined;
    if (!found) continue;
    const unused = new Set(found.used);
    steps = steps.filter((step, j) => j <= i || !unused.delete(step)).with(i, found.start);
  }
  return steps;
}

/** Whether a filter that stands after a step may as well stand before it. */
function canBePassed(step: Step): boolean {
  const isFilter = step.name === 'has' || step.name === 'hasNot' || hasTrait(step, Trait.conjunctive);
  return step.name === 'as' || (isFilter && arePure([step]));
}

/** The `has()` steps with a predicate that all must pass that pass a step. Those of children are copies, and so stay. */
function testsIn(step: Step): Step[] {
  if (step.name === 'has') return step.args[1] instanceof PredicateNode ? [step] : [];
  if (!hasTrait(step, Trait.conjunctive) || step.modulators.length > 0) return [];
  return childrenOf(step)
    .filter(({ steps }) => steps.every(({ name }) => name === 'has' || name === 'and'))
    .flatMap(({ steps }) => steps.flatMap(testsIn))
    .map((inner) => ({ ...inner }));
}

function narrowed(start: Step, filters: Steps, catalog: Catalog): { start: Step; used: Steps } | undefined {
  const byId = filterOn(filters, T.id, () => true);
  if (byId) {
    const ids = new Set(byId.values.flatMap((value) => idOf(value) ?? []));
    return { start: { ...start, args: [[...ids].sort((a, b) => a - b)] }, used: [byId.step] };
  }
  // A vertex without a label has the default one, but no scan of that label finds it.
  const byLabel = filterOn(filters, T.label, (value) => typeof value === 'string' && value !== DEFAULT_LABEL);
  if (!byLabel) return undefined;
  const labels = byLabel.values as readonly string[];
  let best: Seek | undefined;
  for (const index of labels.length === 1
    ? catalog.propertyIndexes(start.name === 'V' ? 'vertex' : 'edge', labels[0])
    : []) {
    const seek = seekOf(index, filters);
    if (seek.score > (best?.score ?? 0)) best = seek;
  }
  if (!best) return { start: { ...start, source: { kind: 'labels', labels } }, used: [byLabel.step] };
  return {
    start: { ...start, source: { kind: 'index', index: best.index, lookups: best.lookups } },
    // The index of a type that the label extends has other elements too.
    used: best.index.label === labels[0] ? [byLabel.step, ...best.used] : best.used,
  };
}

/** The first filter that lets a key have only some values, all of which are usable. */
function filterOn(
  filters: Steps,
  key: Argument,
  isUsable: (value: Item) => boolean,
): { step: Step; values: ItemList } | undefined {
  for (const step of filters) {
    if (step.args[0] !== key) continue;
    const { operator, operand } = step.args[1] as PredicateNode;
    const values = operator === 'eq' ? [operand] : operator === 'within' && membersOf(operand);
    if (values && values.every(isUsable)) return { step, values };
  }
  return undefined;
}

/** The values of which both languages say alike what is equal. */
function isSeekable(value: Item): value is Scalar {
  return value !== null && isScalar(value) && !isElement(value) && !(value instanceof Float32Array);
}

function seekOf(index: PropertyIndex, filters: Steps): Seek {
  let prefixes: Scalar[][] = [[]];
  const used: Step[] = [];
  for (const key of index.keys) {
    const filter = filterOn(filters, key, isSeekable);
    if (!filter || (prefixes.length > 1 && prefixes.length * filter.values.length > MAX_LOOKUPS)) break;
    const longer: Scalar[][] = [];
    for (const prefix of prefixes)
      for (const value of filter.values) longer.push([...prefix, value as Scalar]);
    prefixes = longer;
    used.push(filter.step);
  }
  const isWhole = used.length === index.keys.length;
  const range = isWhole ? undefined : rangeOn(filters, index.keys[used.length]);
  const score = isWhole && index.unique ? Infinity : 4 * used.length + (isWhole ? 2 : 0) + (range ? 1 : 0);
  return { index, lookups: prefixes.map((equal) => (range ? { equal, ...range } : { equal })), used, score };
}

/** Bounds that every value of a key must be within. Their filters stay, so any one on each side will do. */
function rangeOn(filters: Steps, key: string): Omit<IndexLookup, 'equal'> | undefined {
  const conjuncts = (test: PredicateNode): PredicateNode[] =>
    test.operator === 'and' ? test.parts.flatMap(conjuncts) : [test];
  const tests = filters
    .filter(({ args }) => args[0] === key)
    .flatMap(({ args }) => conjuncts(args[1] as PredicateNode));
  const boundOf = (strict: string): Bound | undefined => {
    const test = tests.find(
      ({ operator, operand }) => (operator === strict || operator === `${strict}e`) && isOrdered(operand),
    );
    return test && { value: test.operand as Scalar, inclusive: test.operator !== strict };
  };
  const [lower, upper] = [boundOf('gt'), boundOf('lt')];
  if (lower || upper) return { lower, upper };
  const prefix = tests.find(({ operator }) => operator === 'startingWith')?.operand;
  return typeof prefix === 'string' ? { prefix } : undefined;
}

function isOrdered(value: Item): boolean {
  return isNumber(value) || ['string', 'datetime', 'localdatetime', 'date'].includes(typeOfItem(value));
}
