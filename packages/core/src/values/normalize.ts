// JavaScript's `normalize` sorts a run of combining marks in quadratic time, and cannot be stopped. So long runs are
// sorted here first.
import { lazyPattern } from '../errors/lazy-pattern.js';

const LONG_RUN = 64;
/** The two halfwidth signs are letters, but stand for marks. */
const longRun = lazyPattern(String.raw`[\p{M}\uff9e\uff9f]{${LONG_RUN}}`, 'u');
const piece = lazyPattern(`[^]{1,${LONG_RUN}}`, 'gu');

/** A mark of the highest combining class. */
const IOTA_SUBSCRIPT = '\u0345';

/** As `String.prototype.normalize`, in linear time. */
export function normalizeText(text: string, form = 'NFC'): string {
  if (text.length < 16 * LONG_RUN || !longRun().test(text)) return text.normalize(form);
  const decomposed = text.replace(piece(), (part) => part.normalize(form.replace('C', 'D')));
  return withSortedMarks(decomposed).normalize(form);
}

/** Whether the first has a higher combining class than the second, and neither has the class 0. */
function goesAfter(first: string, second: string): boolean {
  return (first + second).normalize('NFD') !== first + second;
}

/** Numbers the combining classes of the characters of a decomposed text in their order, but for the class 0. */
function ranksIn(text: string): Map<string, number> {
  const marks = [...new Set(text)]
    .filter((character) => character === IOTA_SUBSCRIPT || goesAfter(IOTA_SUBSCRIPT, character))
    .sort((a, b) => Number(goesAfter(a, b)) - Number(goesAfter(b, a)));
  let rank = 0;
  return new Map(marks.map((mark, i) => [mark, i > 0 && goesAfter(mark, marks[i - 1]) ? ++rank : rank]));
}

function withSortedMarks(text: string): string {
  const ranks = ranksIn(text);
  const parts: string[] = [];
  let byRank: string[][] = [];
  const endRun = (): void => {
    byRank.forEach((marks) => parts.push(marks.join('')));
    byRank = [];
  };
  for (const character of text) {
    const rank = ranks.get(character);
    if (rank !== undefined) (byRank[rank] ??= []).push(character);
    else {
      endRun();
      parts.push(character);
    }
  }
  endRun();
  return parts.join('');
}
