import { showValue, type Value } from '@edgewise/core/internal';
import { BadElement } from '../elements/element.js';
import { fromTypedText } from '../export/typed-text.js';

export type Attributes = Readonly<Partial<Record<string, string>>>;

/** The prefix of the attributes that our exports add. Other readers pass over them. */
export const OUR_PREFIX = 'edgewise';

/** What a `<key>` declares. */
export interface Key {
  readonly name: string;
  readonly domain: string;
  readonly type: string;
  /** It holds yEd's drawing of an element, of which only the text is data. */
  readonly isDrawing: boolean;
  /** It is one of ours that stands for a property, whatever its name. */
  readonly isProperty: boolean;
  fallback?: string;
}

const TYPES = new Map([
  ...['int', 'integer', 'long', 'short', 'byte'].map((name) => [name, 'long'] as const),
  ...['float', 'double'].map((name) => [name, 'double'] as const),
  ...['boolean', 'bool'].map((name) => [name, 'boolean'] as const),
]);

export function keyOf(attributes: Attributes): Key {
  const ours = attributes[`${OUR_PREFIX}:type`];
  const exactName = fromTypedText('json', attributes[`${OUR_PREFIX}:name`] ?? 'null');
  const written = attributes['attr.name'];
  // APOC writes a list as JSON.
  const standard = attributes['attr.list'] ? 'json' : TYPES.get(attributes['attr.type']?.toLowerCase() ?? '');
  return {
    name: typeof exactName === 'string' ? exactName : (written ?? attributes.id ?? ''),
    domain: attributes.for ?? 'all',
    type: ours ?? standard ?? 'string',
    isDrawing: attributes['yfiles.type'] !== undefined && written === undefined,
    isProperty: ours !== undefined,
  };
}

export function valueOf({ name, type }: Key, text: string): Value {
  if (type !== 'string' && type !== 'bytes' && text.trim() === '') return null;
  const value = fromTypedText(type, text);
  if (value !== undefined) return value;
  throw new BadElement(`In the property ${name}, ${showValue(text)} is not a valid ${type}`);
}
