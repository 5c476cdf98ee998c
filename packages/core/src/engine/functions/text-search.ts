// Finding one text in another, in time that is linear in both. JavaScript's own search can take their product, and
// cannot be stopped.
import type { WorkMeter } from '../../values/work-meter.js';

/** Up to this length, JavaScript's search is quick enough at its worst. */
const SHORT_PART = 64;

/** Gives where a part first starts in a text, from some position on, or -1. */
export type Finder = (text: string, from: number) => number;

export function finderOf(part: string): Finder {
  if (part.length <= SHORT_PART) return (text, from) => text.indexOf(part, from);

  // Knuth, Morris and Pratt. For each prefix of the part, the length of its longest proper prefix that also ends it.
  const borders = new Int32Array(part.length + 1);
  const extended = (matched: number, unit: number): number => {
    while (matched > 0 && part.charCodeAt(matched) !== unit) matched = borders[matched];
    return part.charCodeAt(matched) === unit ? matched + 1 : 0;
  };
  for (let i = 1; i < part.length; i++) borders[i + 1] = extended(borders[i], part.charCodeAt(i));

  return (text, from) => {
    for (let at = from, matched = 0; at < text.length; at++) {
      matched = extended(matched, text.charCodeAt(at));
      if (matched === part.length) return at + 1 - matched;
    }
    return -1;
  };
}

/** For many searches, which together can take long. */
export function meteredFinderOf(part: string, meter: WorkMeter): Finder {
  meter.spend(part.length);
  const find = finderOf(part);
  return (text, from) => {
    const at = find(text, from);
    meter.spend((at < 0 ? text.length : at + part.length) - from);
    return at;
  };
}

export function containsText(text: string, part: string): boolean {
  if (part.length <= SHORT_PART) return text.includes(part);
  return part.length <= text.length && finderOf(part)(text, 0) >= 0;
}

/** As `String.prototype.split`. */
export function splitText(text: string, delimiter: string): string[] {
  if (delimiter.length <= SHORT_PART || delimiter.length > text.length) return text.split(delimiter);
  const find = finderOf(delimiter);
  const pieces: string[] = [];
  let start = 0;
  for (let at = find(text, 0); at >= 0; at = find(text, start)) {
    pieces.push(text.slice(start, at));
    start = at + delimiter.length;
  }
  pieces.push(text.slice(start));
  return pieces;
}
