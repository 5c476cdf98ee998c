import type { Value } from '@edgewise/core/internal';
import { BadElement, type FileElement } from '../elements/element.js';
import { fromTypedText } from '../export/typed-text.js';
import { LABEL_SEPARATOR } from '../graphson/read-graphson.js';
import { asLabels } from '../json/fields.js';
import { type Attributes, type Key, OUR_PREFIX, valueOf } from './keys.js';

/** A `<node>` or an `<edge>` as it is written. */
export interface Draft {
  readonly tag: 'node' | 'edge';
  readonly line: number;
  readonly attributes: Attributes;
  /** The texts of each key. There are several if it is repeated. */
  readonly data: Map<Key, string[]>;
  /** The text that yEd shows on it. */
  caption?: string;
  /** The characters of its data. */
  size: number;
}

/** The keys in which TinkerPop has labels. */
export const LABEL_KEYS = { node: 'labelV', edge: 'labelE' } as const;

/** @param withDefaults - The keys that have a default. */
export function elementOf(draft: Draft, withDefaults: readonly Key[], isOurs: boolean): FileElement {
  const { tag, line, attributes, data, caption } = draft;
  for (const key of withDefaults) {
    if (!data.has(key) && (key.domain === tag || key.domain === 'all')) data.set(key, [key.fallback ?? '']);
  }
  // APOC, and for edges TinkerPop 2, have an attribute. APOC repeats it as data.
  const attribute = tag === 'node' ? 'labels' : 'label';
  let label: string | undefined;
  const properties = new Map<string, Value>();
  for (const [key, texts] of data) {
    const [text] = texts;
    if (key.name === LABEL_KEYS[tag] && !key.isProperty)
      label = texts.map((name) => name.trim()).join(LABEL_SEPARATOR);
    else if (texts.length > 1)
      properties.set(
        key.name,
        texts.map((item) => valueOf(key, item)),
      );
    else if (key.name !== attribute || text !== attributes[attribute])
      properties.set(key.name, valueOf(key, text));
  }
  if (caption && !properties.has('label')) properties.set('label', caption);

  const exact = attributes[`${OUR_PREFIX}:labels`];
  const labels = exact === undefined ? undefined : asLabels(fromTypedText('json', exact));
  const required = (name: string): string => {
    const text = attributes[name];
    if (text === undefined) throw new BadElement(`The <${tag}> has no attribute ${name}`);
    return text;
  };
  if (tag === 'node') {
    const written = label?.split(LABEL_SEPARATOR) ?? attributes.labels?.split(':') ?? [];
    const named = labels ?? written.filter((name) => name !== '');
    return { kind: 'vertex', line, id: required('id'), isOurs, labels: named, properties };
  }
  const ends = { source: required('source'), target: required('target') };
  const named = labels?.[0] ?? (label || attributes.label || undefined);
  return { kind: 'edge', line, id: attributes.id ?? null, isOurs, label: named, ...ends, properties };
}
