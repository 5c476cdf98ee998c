import { LazyPart } from '../runtime/lazy-module.js';

/** It has been loaded wherever there is a writer. */
export const WRITING = new LazyPart(() => import('./writing.js'));
