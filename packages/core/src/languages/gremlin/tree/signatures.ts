import { QueryError } from '../../../errors/query-error.js';
import type { CallName } from '../builder/call-names.js';
import { invalidTraversal } from './arguments.js';
import { type Modulator, modulatorsOf, type Step, type StepName } from './step.js';

type Names<Name> = readonly Name[];

/** The least and the most arguments of each call, not counting a `Scope`. A call that is not here takes any number. */
const COUNTS: readonly (readonly [least: number, most: number, calls: Names<CallName>])[] = [
  [0, 0, ['outV', 'inV', 'bothV', 'otherV', 'id', 'label', 'key', 'value', 'element', 'identity', 'unfold']],
  [0, 0, ['index', 'path', 'simplePath', 'cyclicPath', 'discard', 'drop', 'order', 'count', 'sum', 'min']],
  [0, 0, ['max', 'mean', 'length', 'toLower', 'toUpper', 'trim', 'lTrim', 'rTrim', 'reverse', 'asString']],
  [0, 0, ['asBool', 'asDate', 'withPath']],
  [0, 1, ['addV', 'mergeV', 'mergeE', 'tail', 'loops', 'group', 'groupCount', 'tree', 'asNumber', 'sack']],
  [0, 1, ['barrier', 'fail', 'emit']],
  [0, 2, ['by', 'fold']],
  [1, 1, ['addE', 'toV', 'hasNot', 'is', 'filter', 'not', 'all', 'any', 'none', 'limit', 'skip', 'coin']],
  [1, 1, ['sample', 'constant', 'map', 'flatMap', 'math', 'format', 'split', 'combine', 'conjoin', 'merge']],
  [1, 1, ['difference', 'disjunct', 'intersect', 'product', 'dateDiff', 'branch', 'optional', 'local']],
  [1, 1, ['aggregate', 'subgraph', 'sideEffect', 'from', 'until', 'times', 'withBulk', 'timeLimit']],
  [1, 2, ['where', 'substring', 'repeat', 'with', 'withSack']],
  [1, 3, ['has', 'choose', 'option']],
  [1, Infinity, ['to', 'toE', 'hasLabel', 'hasId', 'hasKey', 'hasValue', 'select', 'project', 'match']],
  [1, Infinity, ['as', 'cap', 'property']],
  [2, 2, ['range', 'replace', 'dateAdd']],
  [2, 3, ['withSideEffect']],
];

const BOUNDS = new Map(
  COUNTS.flatMap(([least, most, calls]) => calls.map((name) => [name, { least, most }])),
);

/** The calls whose first argument may be a `Scope`. */
export const SCOPED: ReadonlySet<CallName> = new Set<CallName>([
  ...(['count', 'sum', 'min', 'max', 'mean', 'order', 'dedup', 'limit', 'range', 'skip', 'tail'] as const),
  ...(['sample', 'length', 'toLower', 'toUpper', 'trim', 'lTrim', 'rTrim', 'replace', 'split'] as const),
  ...(['substring', 'asString'] as const),
]);

const WITH_ONE_BY: Names<StepName> = [
  'aggregate',
  'dedup',
  'groupCount',
  'sack',
  'sample',
  'valueMap',
  'propertyMap',
];
const PATH_STEPS: Names<StepName> = ['path', 'simplePath', 'cyclicPath'];

/** The steps that each modulator may follow. */
const MODULATED: Partial<Record<Modulator['name'], Names<StepName>>> = {
  by: [
    ...WITH_ONE_BY,
    ...PATH_STEPS,
    'group',
    'order',
    'select',
    'project',
    'tree',
    'math',
    'format',
    'where',
  ],
  from: [...PATH_STEPS, 'addE'],
  to: [...PATH_STEPS, 'addE'],
  option: ['choose', 'branch', 'mergeV', 'mergeE'],
};

export function checkCount(name: CallName, count: number): void {
  const bounds = BOUNDS.get(name);
  if (!bounds || (count >= bounds.least && count <= bounds.most)) return;
  const { least, most } = bounds;
  const range = most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  const noun = (most === Infinity ? least : most) === 1 ? 'argument' : 'arguments';
  throw new QueryError(
    'SyntaxError',
    `${name}() takes ${least === most ? least : range} ${noun}, not ${count}`,
  );
}

export function checkModulator(name: Modulator['name'], step: Step | undefined): asserts step is Step {
  if (!step || MODULATED[name]?.includes(step.name) === false) {
    throw invalidTraversal(`${name}() cannot ${step ? `follow ${step.name}()` : 'start a traversal'}`);
  }
  if (name !== 'by') return;
  const count = modulatorsOf(step, 'by').length;
  const title = step.name[0].toUpperCase() + step.name.slice(1);
  if (count === 1 && WITH_ONE_BY.includes(step.name)) {
    throw invalidTraversal(`${title} step can only have one by modulator`);
  }
  if (count === 2 && step.name === 'group')
    throw invalidTraversal('Group step can only have two by modulators');
}
