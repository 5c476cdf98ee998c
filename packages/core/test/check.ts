import { checkStatement } from '../src/query/check/check.js';
import { Registry } from '../src/query/functions/registry.js';
import { DEFAULT_LIMITS, type Limits } from '../src/query/limits.js';

export const library = new Registry([]);

/** Checks a statement against the built-in functions and procedures. */
export const check = (text: string, limits: Partial<Limits> = {}) =>
  checkStatement(text, { library, limits: { ...DEFAULT_LIMITS, ...limits } });
