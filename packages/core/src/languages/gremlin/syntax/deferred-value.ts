import type { Params } from '../../../engine/result.js';
import { QueryError } from '../../../errors/query-error.js';
import { showName, suggest } from '../../../errors/suggest.js';
import { BARE_TOKENS } from './vocabulary.js';

/** A value in text that is known only when the text is run. */
export class DeferredValue {
  readonly resolve: (params: Params) => unknown;
  readonly offset: number;

  constructor(resolve: (params: Params) => unknown, offset: number) {
    this.resolve = resolve;
    this.offset = offset;
  }
}

/** A bare name: the parameter of that name if there is one, and else a token, such as `desc`. */
export function bareName(name: string, offset: number): DeferredValue {
  return new DeferredValue((params) => {
    if (Object.hasOwn(params, name) && params[name] !== undefined) return params[name];
    const token = BARE_TOKENS.get(name);
    if (token) return token;
    const hint = suggest(name, [...Object.keys(params), ...BARE_TOKENS.keys()]);
    throw new QueryError('ParameterMissing', `The parameter ${showName(name)} has no value.${hint}`);
  }, offset);
}
