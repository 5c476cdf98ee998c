// The names of the builder's methods. The builder is loaded at start-up and the steps are not, so it cannot read their
// table. The type checker holds these lists to the typed methods here, and to the descriptors in `StepTable`.
import type { TraversalTypes } from './types/shapes.js';
import type { TraversalSource, TraversalSteps } from './types/traversal.js';

/** The calls that configure a source, and stand before its first step. */
export const SETTINGS = [
  'withSack',
  'withSideEffect',
  'withStrategies',
  'withoutStrategies',
  'withBulk',
  'withPath',
] as const;

/** The steps that a traversal can start with. */
export const STARTS = ['V', 'E', 'addV', 'addE', 'mergeV', 'mergeE', 'inject', 'union'] as const;

/** The calls that are no steps themselves, but say more about the step beside them. */
export const MODULATORS = ['by', 'from', 'option', 'with', 'emit', 'until', 'times'] as const;

const MOVES = [
  'out',
  'in',
  'both',
  'outE',
  'inE',
  'bothE',
  'outV',
  'inV',
  'bothV',
  'otherV',
  'to',
  'toE',
  'toV',
] as const;
const FILTERS = [
  'has',
  'hasLabel',
  'hasId',
  'hasKey',
  'hasValue',
  'hasNot',
  'is',
  'filter',
  'where',
  'and',
  'or',
  'not',
  'all',
  'any',
  'none',
  'dedup',
  'limit',
  'range',
  'skip',
  'tail',
  'coin',
  'timeLimit',
  'sample',
  'simplePath',
  'cyclicPath',
  'discard',
] as const;
const MAPS = [
  'id',
  'label',
  'key',
  'value',
  'element',
  'values',
  'properties',
  'valueMap',
  'propertyMap',
  'elementMap',
  'identity',
  'constant',
  'map',
  'flatMap',
  'unfold',
  'index',
  'path',
  'select',
  'project',
  'match',
  'math',
  'loops',
  'order',
  'count',
  'sum',
  'min',
  'max',
  'mean',
  'fold',
  'group',
  'groupCount',
  'tree',
] as const;
const FUNCTIONS = [
  'concat',
  'format',
  'length',
  'toLower',
  'toUpper',
  'trim',
  'lTrim',
  'rTrim',
  'replace',
  'split',
  'substring',
  'reverse',
  'combine',
  'conjoin',
  'difference',
  'disjunct',
  'intersect',
  'merge',
  'product',
  'asString',
  'asBool',
  'asNumber',
  'asDate',
  'dateAdd',
  'dateDiff',
] as const;
const BRANCHES = ['repeat', 'choose', 'branch', 'coalesce', 'optional', 'local'] as const;
const EFFECTS = [
  'as',
  'aggregate',
  'subgraph',
  'cap',
  'sack',
  'sideEffect',
  'barrier',
  'fail',
  'property',
  'drop',
] as const;

/** All that may follow a step. */
export const STEP_CALLS = [
  ...STARTS,
  ...MODULATORS,
  ...MOVES,
  ...FILTERS,
  ...MAPS,
  ...FUNCTIONS,
  ...BRANCHES,
  ...EFFECTS,
] as const;

export type SettingName = (typeof SETTINGS)[number];
export type StartName = (typeof STARTS)[number];
export type ModulatorName = (typeof MODULATORS)[number];
export type CallName = (typeof STEP_CALLS)[number] | SettingName;

/** Does not compile unless there is no such name. */
export type None<Name extends never> = Name;

/** Not counting second spellings such as `in_`. */
type MethodOf<Methods> = Exclude<keyof Methods, symbol | `${string}_`>;
type Mismatch<Methods, Names> = Exclude<MethodOf<Methods>, Names> | Exclude<Names, MethodOf<Methods>>;

/** The names that have no typed method, and the typed methods that have no name. */
export type UnmatchedCalls = [
  None<Mismatch<TraversalSteps<unknown, TraversalTypes>, (typeof STEP_CALLS)[number]>>,
  None<Mismatch<TraversalSource, SettingName | 'with' | StartName>>,
];
