import { languageOf } from './language-of.js';
import { FUNCTIONS, KEYWORDS, STEPS } from './words.js';

/** The names that a graph uses. */
export interface Names {
  readonly vertexLabels: readonly string[];
  readonly edgeLabels: readonly string[];
  readonly keys: readonly string[];
}

/** What could take the place of `word`, with which the text ends. */
export interface Completion {
  readonly word: string;
  readonly options: string[];
}

export const NO_NAMES: Names = { vertexLabels: [], edgeLabels: [], keys: [] };

/** Only this much of the text before the cursor is looked at. */
const REACH = 500;

/** @param nameText - Writes a name as openCypher needs it. */
export function complete(text: string, names: Names, nameText: (name: string) => string): Completion {
  const tail = text.slice(-REACH);
  const word = /[\p{L}\p{N}_]*$/u.exec(tail)?.[0] ?? '';
  const before = tail.slice(0, tail.length - word.length);
  const matching = (candidates: readonly string[]): string[] =>
    [...new Set(candidates)].filter((name) => name.toLowerCase().startsWith(word.toLowerCase()));

  if (languageOf(text) === 'gremlin') {
    if (!/[(,[]\s*['"]$/.test(before))
      return { word, options: /[.(,]\s*$/.test(before) ? matching(STEPS) : [] };
    const all = matching([...names.vertexLabels, ...names.edgeLabels, ...names.keys]);
    return { word, options: all.map((name) => name.replace(/['"\\]/g, '\\$&')) };
  }
  if (/['"]/.test(before.replace(/'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`/g, '')))
    return { word, options: [] };
  const wanted = namesAfter(before, names);
  if (wanted) return { word, options: matching(wanted).map(nameText) };
  return { word, options: word === '' ? [] : matching([...KEYWORDS, ...FUNCTIONS]) };
}

function namesAfter(before: string, names: Names): readonly string[] | undefined {
  if (/[^\d.]\.$|\w\d\.$|[([][^(){}[\]]*\{(?:[^{}]*,)?\s*$/.test(before)) return names.keys;
  if (/-\[[^[\]{]*[:|]$/.test(before)) return names.edgeLabels;
  if (/[:&]$/.test(before) && !/\{[^(){}]*$/.test(before)) return names.vertexLabels;
  return undefined;
}
