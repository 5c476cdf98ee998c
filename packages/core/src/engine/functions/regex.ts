import type { RE2JS } from 're2js';
import { EdgewiseError } from '../../errors/errors.js';
import { QueryError } from '../../errors/query-error.js';
import { showValue } from '../../values/describe.js';
import type { Value } from '../../values/value.js';
import { UNMETERED, type WorkMeter } from '../../values/work-meter.js';
import type { ValueColumn, GraphContext, GraphFunction } from './definition.js';
import { MeteredText } from './metered-text.js';
import { BOOLEAN } from './signatures.js';

const CACHED_PATTERNS = 32;
/** The patterns that are kept have at most this many instructions together, unless there is only one. */
const CACHED_INSTRUCTIONS = 2 ** 18;
const CHARACTERS_BETWEEN_PAUSES = 4096;

/** A match that may take more steps than this looks at the deadline as it goes. */
const UNMETERED_STEPS = 2 ** 22;
/** What a character of a pattern is taken to cost. That of a class with folded case can take milliseconds. */
const STEPS_PER_PATTERN_CHARACTER = 2 ** 12;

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
    results.push(matches(text, pattern, 'whole', context));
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

/** Whether a pattern matches all of a text, or some part of it. {@link loadRegexEngine} must have ended. */
export function matches(text: string, pattern: string, extent: 'whole' | 'part', meter: WorkMeter): boolean {
  const expression = compiled.get(pattern) ?? remember(pattern, compile(pattern, meter), meter);
  // At worst, each character is tried on each instruction.
  const size = expression.programSize();
  const steps = (text.length + 1) * size;
  if (steps <= UNMETERED_STEPS) meter.spend(steps);
  const input = steps <= UNMETERED_STEPS ? text : new MeteredText(text, size, meter).asString();
  return extent === 'whole' ? expression.testExact(input) : expression.test(input);
}

function compile(pattern: string, meter: WorkMeter): RE2JS {
  if (!engine) throw new TypeError('The engine of regular expressions has not been loaded');
  const source = new MeteredText(withoutUnicodeFlag(pattern), STEPS_PER_PATTERN_CHARACTER, meter);
  try {
    return engine.compile(source.asString());
  } catch (cause) {
    if (cause instanceof EdgewiseError) throw cause;
    const reason = cause instanceof Error ? cause.message : String(cause);
    const message =
      `Cannot use ${showValue(pattern)} as a regular expression: ${reason.slice(0, 200)}. ` +
      'Patterns have the syntax of RE2, with no backreferences and no lookaround';
    throw new QueryError('ArgumentError', message, { cause });
  } finally {
    // The expression keeps its source, which must not keep the run.
    source.meter = UNMETERED;
  }
}

function remember(pattern: string, expression: RE2JS, meter: WorkMeter): RE2JS {
  let instructions = expression.programSize();
  for (const kept of compiled.values()) instructions += kept.programSize();
  for (const [oldest, kept] of compiled) {
    if (compiled.size < CACHED_PATTERNS && instructions <= CACHED_INSTRUCTIONS) break;
    compiled.delete(oldest);
    instructions -= kept.programSize();
  }
  compiled.set(pattern, expression);
  meter.spend(expression.programSize());
  return expression;
}

/** Patterns written for Java start with `(?iu)` to fold case beyond ASCII, which RE2 always does. */
function withoutUnicodeFlag(pattern: string): string {
  return pattern.replace(/^\(\?([ims]*)u([ims]*)\)/, (_, before: string, after: string) =>
    before + after === '' ? '' : `(?${before}${after})`,
  );
}
