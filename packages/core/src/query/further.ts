export { compileComprehension, compileQuantifier, compileReduce } from './evaluate/iteration.js';
export { compileCollect, compileCount, compileExists } from './evaluate/subqueries.js';
export { FURTHER_OPERATORS } from './operators/further-operators.js';
export { deleteUndetached } from './operators/writes/delete.js';
