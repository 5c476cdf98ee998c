// What only a program that writes needs. It is loaded in the first turn to write.
export { StoreTransaction } from '../storage/store-transaction.js';
export { createConstraint, createIndex, editSchema, preparedIndex } from './catalog/commands.js';
export { alterType, createType, dropType, setValidation } from './catalog/type-commands.js';
export { GraphWriter } from './writer.js';
