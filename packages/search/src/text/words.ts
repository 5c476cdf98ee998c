// How text becomes terms. Stored postings depend on it, so it uses no dictionary and no locale.
import { normalizeText } from '@edgewise/core/internal';

/** Scripts that put no spaces between words, or join endings to them. Each of their letters is a term. */
const UNSPACED = ['Han', 'Hiragana', 'Katakana', 'Hangul', 'Thai', 'Lao', 'Khmer', 'Myanmar']
  .map((script) => `\\p{sc=${script}}`)
  .join('')
  .concat('ー');
/** The bound keeps a word of megabytes from overflowing the stack of the matcher. */
const WORD = new RegExp(
  `((?:(?=[\\p{L}\\p{N}])[${UNSPACED}]\\p{M}*){1,8192})|(?:(?![${UNSPACED}])[\\p{L}\\p{N}]\\p{M}*){1,8192}`,
  'gu',
);
const LETTER = /\P{M}\p{M}*/gu;

/** Accents, the vowel points of Hebrew and Arabic, and what is not seen. Other marks tell words apart. */
const IGNORED =
  /[\u0300-\u036f]|(?=\p{M})[\u0591-\u06ed]|\u0640|(?!\u200b)\p{Default_Ignorable_Code_Point}/gu;
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ς: 'σ',
  ß: 'ss',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  æ: 'ae',
  œ: 'oe',
  þ: 'th',
};
const ODD_LETTER = new RegExp(`[${Object.keys(PLAIN_LETTERS).join('')}]`, 'g');

/** In UTF-16 units, so that a term fits in a key. Longer words match by their beginnings. */
const MAX_TERM_LENGTH = 128;

/** The words of a text, each as its terms: one, or for a stretch of an unspaced script one for each letter. */
export function wordsOf(text: string): string[][] {
  return Array.from(folded(text).matchAll(WORD), ([word, unspaced]) =>
    (unspaced ? (word.match(LETTER) ?? []) : [word]).map((term) =>
      term.length > MAX_TERM_LENGTH ? term.slice(0, MAX_TERM_LENGTH).toWellFormed() : term,
    ),
  );
}

function folded(text: string): string {
  if (/^[ -~\s]*$/.test(text)) return text.toLowerCase();
  // Unlike other signs, these two decompose into letters, which would join the word before them.
  const plain = normalizeText(text.replace(/[™℠]/g, ' '), 'NFKD')
    .replace(IGNORED, '')
    .toUpperCase()
    .toLowerCase()
    .replace(ODD_LETTER, (letter) => PLAIN_LETTERS[letter]);
  return normalizeText(plain);
}
