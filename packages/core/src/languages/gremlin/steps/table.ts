import type { StepTable } from '../execution/compiler.js';
import { BRANCH_STEPS } from './branches.js';
import { CONVERSION_STEPS } from './conversions.js';
import { EFFECT_STEPS } from './effects.js';
import { FILTER_STEPS } from './filters.js';
import { GROUP_STEPS } from './groups.js';
import { LIST_STEPS } from './lists.js';
import { match } from './match.js';
import { math } from './math.js';
import { MOVE_STEPS } from './moves.js';
import { order } from './order.js';
import { PATH_STEPS } from './paths.js';
import { PROJECTION_STEPS } from './projections.js';
import { PROPERTY_STEPS } from './properties.js';
import { RANGE_STEPS } from './ranges.js';
import { REDUCTION_STEPS } from './reductions.js';
import { repeat } from './repeat.js';
import { SOURCE_STEPS } from './sources.js';
import { STRING_STEPS } from './strings.js';
import { WRITE_STEPS } from './writes/add.js';
import { merge } from './writes/merge.js';

export const STEPS: StepTable = {
  ...SOURCE_STEPS,
  ...MOVE_STEPS,
  ...PROPERTY_STEPS,
  ...FILTER_STEPS,
  ...RANGE_STEPS,
  ...PROJECTION_STEPS,
  ...PATH_STEPS,
  ...REDUCTION_STEPS,
  ...GROUP_STEPS,
  ...EFFECT_STEPS,
  ...BRANCH_STEPS,
  ...STRING_STEPS,
  ...LIST_STEPS,
  ...CONVERSION_STEPS,
  ...WRITE_STEPS,
  mergeV: merge,
  mergeE: merge,
  match,
  math,
  order,
  repeat,
};
