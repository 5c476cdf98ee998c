// What a first lookup does without. Each is loaded inside a statement's turn, so calls keep their order.
import { LazyPart } from '../runtime/lazy-module.js';

/** All operators but those that find, expand and filter, and the expressions that have rows of their own. */
export const FURTHER = new LazyPart(() => import('./further.js'));

export const EXPLAINING = new LazyPart(() => import('./explain/plan-tree.js'));
