import { LazyPart } from '../runtime/lazy-module.js';

export const HOLDING = new LazyPart(() => import('./hold.js'));
