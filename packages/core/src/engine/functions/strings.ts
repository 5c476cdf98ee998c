import { normalizeText } from '../../values/normalize.js';
import type { Value, ValueList } from '../../values/value.js';
import { allocateItem, allocateList, allocateText } from './allocation.js';
import { countCodePoints, sliceCodePoints, trimEnd, trimStart } from './code-points.js';
import type { FunctionContext, ScalarFunction } from './definition.js';
import { badArgument } from './failures.js';
import { INTEGER, LIST, scalar, STRING } from './signatures.js';
import { finderOf, meteredFinderOf, splitText } from './text-search.js';

type Integer = number | bigint;

const NORMAL_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'];

function count(name: string, what: string, value: Integer): number {
  if (value < 0) throw badArgument(name, `a ${what} of 0 or more`, value);
  return Number(value);
}

function trimmer(name: string, blanks: (text: string) => string, given: typeof trimStart): ScalarFunction {
  const apply = ([text, characters]: [string, string?]): string =>
    characters === undefined ? blanks(text) : given(text, characters);
  return scalar(name, [STRING, STRING], STRING, apply, { required: 1 });
}

function caseChanger(name: string, change: (text: string) => string): ScalarFunction {
  return scalar<[string]>(name, [STRING], STRING, ([text], context) => {
    allocateText(context, text.length);
    return change(text);
  });
}

function countOccurrences(text: string, search: string): number {
  if (search === '') return text.length + 1;
  if (search.length > text.length) return 0;
  const find = finderOf(search);
  let occurrences = 0;
  for (let at = find(text, 0); at >= 0; at = find(text, at + search.length)) occurrences++;
  return occurrences;
}

function splitAt(text: string, delimiter: string, context: FunctionContext): string[] {
  allocateList(context, countOccurrences(text, delimiter) + 1);
  return delimiter === '' ? Array.from(text) : splitText(text, delimiter);
}

function replace([text, search, replacement]: [string, string, string], context: FunctionContext): string {
  allocateText(context, text.length + countOccurrences(text, search) * (replacement.length - search.length));
  const pieces = splitAt(text, search, context);
  return (search === '' ? ['', ...pieces, ''] : pieces).join(replacement);
}

/** Where several delimiters start at one place, the first in the list counts. */
function split([text, delimiters]: [string, string | ValueList], context: FunctionContext): Value {
  if (typeof delimiters === 'string') return splitAt(text, delimiters, context);
  if (delimiters.includes(null)) return null;
  if (!delimiters.every((delimiter) => typeof delimiter === 'string')) {
    throw badArgument('split', 'only strings as delimiters', delimiters, 'TypeError');
  }
  if (delimiters.includes('')) return splitAt(text, '', context);
  const finders = delimiters.map((delimiter) => meteredFinderOf(delimiter, context));
  const next = finders.map((find) => find(text, 0));
  const pieces: string[] = [];
  let start = 0;
  for (;;) {
    context.spend(next.length);
    let first = -1;
    for (let i = 0; i < next.length; i++) {
      if (next[i] >= 0 && next[i] < start) next[i] = finders[i](text, start);
      if (next[i] >= 0 && (first < 0 || next[i] < next[first])) first = i;
    }
    if (first < 0) break;
    allocateItem(context, pieces.length);
    pieces.push(text.slice(start, next[first]));
    start = next[first] + delimiters[first].length;
  }
  pieces.push(text.slice(start));
  return pieces;
}

function substring([text, start, length = Infinity]: [string, Integer, Integer?]): string {
  return sliceCodePoints(text, count('substring', 'start', start), count('substring', 'length', length));
}

function normalize([text, form = 'NFC']: [string, string?], context: FunctionContext): string {
  allocateText(context, text.length);
  if (!NORMAL_FORMS.includes(form.toUpperCase())) {
    throw badArgument('normalize', `one of the forms ${NORMAL_FORMS.join(', ')}`, form);
  }
  return normalizeText(text, form.toUpperCase());
}

export const STRING_FUNCTIONS: readonly ScalarFunction[] = [
  ...['toLower', 'lower'].map((name) => caseChanger(name, (text) => text.toLowerCase())),
  ...['toUpper', 'upper'].map((name) => caseChanger(name, (text) => text.toUpperCase())),
  ...['char_length', 'character_length'].map((name) =>
    scalar<[string]>(name, [STRING], INTEGER, ([text]) => countCodePoints(text)),
  ),
  ...['trim', 'btrim'].map((name) =>
    trimmer(
      name,
      (text) => text.trim(),
      (text, characters) => trimEnd(trimStart(text, characters), characters),
    ),
  ),
  trimmer('ltrim', (text) => text.trimStart(), trimStart),
  trimmer('rtrim', (text) => text.trimEnd(), trimEnd),
  scalar<[string, Integer]>('left', [STRING, INTEGER], STRING, ([text, length]) =>
    sliceCodePoints(text, 0, count('left', 'length', length)),
  ),
  scalar<[string, Integer]>('right', [STRING, INTEGER], STRING, ([text, length]) =>
    sliceCodePoints(text, Math.max(0, countCodePoints(text) - count('right', 'length', length)), Infinity),
  ),
  scalar('substring', [STRING, INTEGER, INTEGER], STRING, substring, { required: 2 }),
  scalar('replace', [STRING, STRING, STRING], STRING, replace),
  scalar('split', [STRING, [...STRING, ...LIST]], LIST, split),
  scalar('normalize', [STRING, STRING], STRING, normalize, { required: 1 }),
];
