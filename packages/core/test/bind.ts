import { bindStatement } from '../src/languages/cypher/binder/statement.js';
import { Registry } from '../src/engine/registry.js';
import { DEFAULT_LIMITS, type Limits } from '../src/engine/limits.js';

export const library = new Registry([]);

/** Checks a statement against the built-in functions and procedures. */
export const check = (text: string, limits: Partial<Limits> = {}) =>
  bindStatement(text, { library, limits: { ...DEFAULT_LIMITS, ...limits } });
