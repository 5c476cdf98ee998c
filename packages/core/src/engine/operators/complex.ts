// The operators and expressions that a plan which only finds, expands and filters does without.
import { aggregate } from './aggregate.js';
import { degree } from './degree.js';
import { hashJoin } from './hash-join.js';
import { intersect } from './intersect.js';
import { apply, barrier, merge, union } from './nested.js';
import { deepen } from './paths/deepen.js';
import { reach } from './paths/reach.js';
import { repeat } from './paths/repeat.js';
import { shortest } from './paths/shortest.js';
import { procedure } from './procedure.js';
import { sort } from './sort.js';
import { unwind } from './unwind.js';
import { create } from './writes/create.js';
import { remove } from './writes/delete.js';
import { schema } from './writes/schema.js';
import { update } from './writes/update.js';

export { compileComprehension, compileQuantifier, compileReduce } from '../expressions/iteration.js';
export { compileCollect, compileCount, compileExists } from '../expressions/subqueries.js';
export { deleteUndetached } from './writes/delete.js';

export const COMPLEX_OPERATORS = {
  intersect,
  repeat,
  reach,
  shortest,
  deepen,
  hashJoin,
  degree,
  sort,
  barrier,
  apply,
  union,
  merge,
  create,
  update,
  delete: remove,
  schema,
  unwind,
  aggregate,
  procedure,
};
