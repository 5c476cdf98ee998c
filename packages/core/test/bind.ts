import { DEFAULT_LIMITS, type Limits } from '../src/engine/limits.js';
import { Registry } from '../src/engine/registry.js';
import { bindStatement } from '../src/languages/cypher/binder/statement.js';
import { parseOneStatement } from '../src/languages/cypher/syntax/script.js';

export const library = new Registry([]);

/** Parses a statement, and binds it to the built-in functions and procedures. */
export const check = (text: string, limits: Partial<Limits> = {}) =>
  bindStatement(text, parseOneStatement(text, { ...DEFAULT_LIMITS, ...limits }).syntax, library);
