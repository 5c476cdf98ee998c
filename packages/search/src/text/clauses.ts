import { wordsOf } from './words.js';

/** Terms that must follow each other. */
export interface Phrase {
  readonly terms: readonly string[];
  /** The last term stands for all that start with it. */
  readonly isPrefix: boolean;
}

/** A word or a quotation. An element has it if it has any of its phrases. */
export interface Clause {
  readonly phrases: readonly Phrase[];
  /** The position of the one property to look in, or -1. */
  readonly field: number;
  role: 'optional' | 'required' | 'excluded';
}

const PIECE = /([+-]?)(?:([^\s":]+):(?=\S))?(?:"([^"]*)"(\*?)|([^\s"]+))/g;
const ROLES = {
  '': 'optional',
  '+': 'required',
  '-': 'excluded',
  AND: 'required',
  OR: 'optional',
  NOT: 'excluded',
} as const;

/** Reads what a user has typed. It never fails: what makes no sense as syntax is taken as words, or passed over. */
export function parseClauses(text: string, fields: readonly string[]): Clause[] {
  const clauses: Clause[] = [];
  let operator: 'AND' | 'OR' | 'NOT' | '' = '';
  let joins = false;
  for (const [piece, sign, name = '', quoted, star, bare] of text.matchAll(PIECE)) {
    if (piece === 'AND' || piece === 'OR' || piece === 'NOT') {
      operator = piece;
      joins ||= piece === 'AND';
      continue;
    }
    const field = fields.indexOf(name);
    const loose = field < 0 ? loosePhrases(name) : [];
    const terms = quoted === undefined ? [] : wordsOf(quoted).flat();
    const own =
      quoted === undefined ? loosePhrases(bare) : [{ terms, isPrefix: star === '*' || quoted.endsWith('*') }];
    const phrases = [...loose, ...own].filter((phrase) => phrase.terms.length > 0);
    if (phrases.length === 0) continue;
    const last = clauses.at(-1);
    if (joins && last?.role === 'optional') last.role = 'required';
    const role = ROLES[(sign as '+' | '-' | '') || (operator === 'AND' && !last ? '' : operator)];
    // To exclude "e-mail" is not to exclude all mail.
    const asOne = { terms: wordsOf(bare ?? '').flat(), isPrefix: phrases[phrases.length - 1].isPrefix };
    clauses.push({ phrases: role !== 'optional' && asOne.terms.length > 0 ? [asOne] : phrases, field, role });
    [operator, joins] = ['', false];
  }
  return clauses;
}

/** Each word on its own. A stretch of an unspaced script gives each pair of neighbouring letters. */
function loosePhrases(text: string): Phrase[] {
  const words = wordsOf(text);
  return words.flatMap((terms, i) =>
    terms.length === 1
      ? [{ terms, isPrefix: i === words.length - 1 && /\*\)*$/.test(text) }]
      : terms.slice(1).map((term, at) => ({ terms: [terms[at], term], isPrefix: false })),
  );
}
