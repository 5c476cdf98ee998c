import type { InputFile } from '../files/input-file.js';
import type { Heading } from './headings.js';
import { namedColumns } from './layout.js';
import type { TableOptions } from './options.js';

/**
 * Undoes a header that was put in capitals or title case. The sign of that is a column that the options,
 * or the Gremlin style, spell in lower case. Names such as `firstName` stay.
 */
export function inIntendedCase(
  file: InputFile,
  headings: readonly Heading[],
  options: TableOptions,
): readonly Heading[] {
  const lowerCase = [...namedColumns(options), '~id', '~from'];
  const sign = headings.find(
    ({ text }) => text !== text.toLowerCase() && lowerCase.includes(text.toLowerCase()),
  );
  const distinct = (spell: (text: string) => string): number =>
    new Set(headings.map(({ text }) => spell(text))).size;
  if (!sign || distinct(String) !== distinct((text) => text.toLowerCase())) return headings;
  const lowered = headings.map((heading) =>
    /\p{Ll}\p{Lu}/u.test(heading.name) || heading.name.includes('.')
      ? heading
      : { ...heading, name: heading.name.toLowerCase() },
  );
  if (lowered.some(({ name }, i) => name !== headings[i].name && headings[i] !== sign)) {
    const message = `The header has ${sign.text} for ${sign.text.toLowerCase()}, so its other names are put in lower case too`;
    file.warn(`${message}. The option columns gives a property any name`);
  }
  return lowered;
}
