// These are loaded once a statement has its snapshot or the write lock, so loading them reorders nothing.
import { LazyModule } from '../runtime/lazy-module.js';

export const COMPLEX = new LazyModule(() => import('./operators/complex.js'));

export const EXPLAIN = new LazyModule(() => import('./explain/plan-tree.js'));
