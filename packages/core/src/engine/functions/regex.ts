import type { RE2JS } from 're2js';
import { QueryError } from '../../errors/query-error.js';
import { showValue } from '../../values/describe.js';
import type { Value } from '../../values/value.js';
import type { ValueColumn, GraphContext, GraphFunction } from './definition.js';
import { BOOLEAN } from './signatures.js';

const CACHED_PATTERNS = 32;
const CHARACTERS_BETWEEN_PAUSES = 4096;

let engine: typeof RE2JS | undefined;
const compiled = new Map<string, RE2JS>();

/** `text =~ pattern`: whether all of the text matches, in time linear in its length. Null unless both are strings. */
export const MATCHES: GraphFunction = {
  kind: 'graph',
  name: '=~',
  parameters: ['any', 'any'],
  returns: BOOLEAN,
  apply: matchAll,
};

async function matchAll(
  [texts, patterns]: readonly ValueColumn[],
  size: number,
  context: GraphContext,
): Promise<ValueColumn> {
  await loadRegexEngine();
  const results: Value[] = [];
  let characters = 0;
  for (let row = 0; row < size; row++) {
    const text = texts[row];
    const pattern = patterns[row];
    if (typeof text !== 'string' || typeof pattern !== 'string') {
      results.push(null);
      continue;
    }
    results.push(regexOf(pattern).testExact(text));
    characters += text.length + pattern.length;
    if (characters >= CHARACTERS_BETWEEN_PAUSES) {
      characters = 0;
      await context.pause();
    }
  }
  return results;
}

export async function loadRegexEngine(): Promise<void> {
  engine ??= (await import('re2js')).RE2JS;
}

/** {@link loadRegexEngine} must have ended. */
export function regexOf(pattern: string): RE2JS {
  if (!engine) throw new TypeError('The engine of regular expressions has not been loaded');
  return compiled.get(pattern) ?? compile(engine, pattern);
}

function compile(re2: typeof RE2JS, pattern: string): RE2JS {
  let expression: RE2JS;
  try {
    expression = re2.compile(withoutUnicodeFlag(pattern));
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    const message =
      `Cannot use ${showValue(pattern)} as a regular expression: ${reason.slice(0, 200)}. ` +
      'Patterns have the syntax of RE2, with no backreferences and no lookaround';
    throw new QueryError('ArgumentError', message, { cause });
  }
  if (compiled.size >= CACHED_PATTERNS) {
    const [oldest] = compiled.keys();
    compiled.delete(oldest);
  }
  compiled.set(pattern, expression);
  return expression;
}

/** Patterns written for Java start with `(?iu)` to fold case beyond ASCII, which RE2 always does. */
function withoutUnicodeFlag(pattern: string): string {
  return pattern.replace(/^\(\?([ims]*)u([ims]*)\)/, (_, before: string, after: string) =>
    before + after === '' ? '' : `(?${before}${after})`,
  );
}
