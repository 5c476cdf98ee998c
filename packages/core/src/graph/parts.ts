import { LazyPart } from '../storage/lazy-part.js';

export const HOLDING = new LazyPart(() => import('./hold.js'));
