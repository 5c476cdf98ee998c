// The cells of a graph's CSV export. They are what neo4j-admin reads wherever that loses nothing, and else JSON.
import type { Value } from '@edgewise/core/internal';
import { asJson, fromTypedText, toTypedText, type TypedText, UNPRINTABLE } from '../export/typed-text.js';
import { isArray } from '../json/fields.js';
import { withoutApostrophe } from './spreadsheet-cells.js';

/** The setting in the first heading by which an export is known. */
const MARK = '{edgewise:1}';

export const FIRST_HEADINGS = {
  vertex: [`:ID${MARK}`, ':LABEL'],
  edge: [`:START_ID${MARK}`, ':END_ID', ':TYPE'],
} as const;

/** Text that can stand in a list, or as a name, with no escape. */
function isPlain(text: string): boolean {
  return /^[^\s"'[:~;\\](?:[^;\\]*[^\s;\\])?$/.test(text) && !UNPRINTABLE.test(text);
}

export function cellOf(value: Value): TypedText {
  if (!isArray(value)) {
    const cell = toTypedText(value);
    const wouldBeLost =
      cell.text === '' ? cell.type !== 'string' : withoutApostrophe(cell.text) !== cell.text;
    return wouldBeLost ? asJson(value) : cell;
  }
  const items = value.map(toTypedText);
  const type = items.at(0)?.type ?? 'json';
  if (type === 'json' || !items.every((item) => item.type === type && isPlain(item.text)))
    return asJson(value);
  return { type: `${type}[]`, text: items.map(({ text }) => text).join(';') };
}

/** Gives `undefined` if the text is not of the type. */
export function valueOfCell(type: string, text: string): Value | undefined {
  if (!type.endsWith('[]')) return fromTypedText(type, text);
  const items = text.split(';').map((item) => fromTypedText(type.slice(0, -2), item));
  return items.every((item) => item !== undefined) ? items : undefined;
}

export function labelsText(labels: readonly string[]): string {
  return labels.every(isPlain) ? labels.join(';') : asJson(labels).text;
}

export function labelsOfText(text: string): Value | undefined {
  if (text.startsWith('[')) return fromTypedText('json', text);
  return text.split(';').flatMap((label) => label.trim() || []);
}

export function headingOf(name: string, type: string): string {
  return `${isPlain(name) ? name : asJson(name).text}:${type}`;
}

/** A heading with no type is of text. */
export function parseExportedHeading(heading: string): { name: string; type: string } {
  const [, written = heading, type = 'string'] = /^(.*):(\w+(?:\[\])?)$/s.exec(heading) ?? [];
  const name = written.startsWith('"') ? fromTypedText('json', written) : written;
  return { name: typeof name === 'string' ? name : written, type: type.toLowerCase() };
}
