import { LazyPart } from '../storage/lazy-part.js';

/** It has been loaded wherever there is a writer. */
export const WRITING = new LazyPart(() => import('./writing.js'));
