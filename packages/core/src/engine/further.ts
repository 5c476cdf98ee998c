export { compileComprehension, compileQuantifier, compileReduce } from './expressions/iteration.js';
export { compileCollect, compileCount, compileExists } from './expressions/subqueries.js';
export { FURTHER_OPERATORS } from './operators/further-operators.js';
export { deleteUndetached } from './operators/writes/delete.js';
