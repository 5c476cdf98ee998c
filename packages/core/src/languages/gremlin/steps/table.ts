import type { None } from '../builder/call-names.js';
import { type NewStep, NO_MODULATORS } from '../tree/step.js';
import { BARRIER_STEPS } from './barriers.js';
import { BRANCH_STEPS } from './branches.js';
import { CONVERSION_STEPS } from './conversions.js';
import { DEDUP_STEPS } from './dedup.js';
import type { StepTable } from './descriptor.js';
import { EFFECT_STEPS } from './effects.js';
import { FILTER_STEPS } from './filters.js';
import { GROUP_STEPS } from './groups.js';
import { HAS_STEPS } from './has.js';
import { LIST_STEPS } from './lists.js';
import { MATCH_STEPS } from './match.js';
import { MATH_STEPS } from './math.js';
import { MOVE_STEPS } from './moves.js';
import { ORDER_STEPS } from './order.js';
import { PATH_STEPS } from './paths.js';
import { PROJECTION_STEPS } from './projections.js';
import { PROPERTY_STEPS } from './properties.js';
import { RANGE_STEPS } from './ranges.js';
import { REDUCTION_STEPS } from './reductions.js';
import { REPEAT_STEPS } from './repeat.js';
import { SAMPLE_STEPS } from './sample.js';
import { SOURCE_STEPS } from './sources.js';
import { STRING_STEPS } from './strings.js';
import { ADD_STEPS } from './writes/add.js';
import { DROP_STEPS } from './writes/drop.js';
import { MERGE_STEPS } from './writes/merge.js';
import { UPDATE_STEPS } from './writes/update.js';

const DESCRIPTORS = {
  ...SOURCE_STEPS,
  ...MOVE_STEPS,
  ...PROPERTY_STEPS,
  ...HAS_STEPS,
  ...FILTER_STEPS,
  ...RANGE_STEPS,
  ...DEDUP_STEPS,
  ...SAMPLE_STEPS,
  ...PROJECTION_STEPS,
  ...PATH_STEPS,
  ...MATCH_STEPS,
  ...MATH_STEPS,
  ...ORDER_STEPS,
  ...REDUCTION_STEPS,
  ...GROUP_STEPS,
  ...EFFECT_STEPS,
  ...BARRIER_STEPS,
  ...BRANCH_STEPS,
  ...REPEAT_STEPS,
  ...STRING_STEPS,
  ...LIST_STEPS,
  ...CONVERSION_STEPS,
  ...ADD_STEPS,
  ...MERGE_STEPS,
  ...UPDATE_STEPS,
  ...DROP_STEPS,
};

/** The descriptor of each step, by its name. */
export const STEPS: StepTable = DESCRIPTORS;

/** The descriptors that have no name. */
export type UnmatchedDescriptor = None<Exclude<keyof typeof DESCRIPTORS, keyof StepTable>>;

export const newStep: NewStep = (name, args = [], offset) => {
  const descriptor = STEPS[name];
  const { traits = 0, traitsWithArguments = 0 } = descriptor;
  return {
    name,
    descriptor,
    traits: args.length > 0 ? traits | traitsWithArguments : traits,
    args,
    isLocal: false,
    modulators: NO_MODULATORS,
    offset,
    source: undefined,
    top: undefined,
  };
};
