import { showValue } from '@edgewise/core/internal';
import type { PropertyRecord } from '@edgewise/core/storage';
import { Columns } from '../export/columns.js';
import { inPieces } from '../export/pieces.js';
import type { Selection } from '../export/selection.js';
import { asJson, toTypedText, UNPRINTABLE } from '../export/typed-text.js';
import { LABEL_SEPARATOR } from '../graphson/read-graphson.js';
import { LABEL_KEYS } from './drafts.js';
import { OUR_PREFIX } from './keys.js';

type Tag = keyof typeof LABEL_KEYS;

const STANDARD_TYPES = new Set(['boolean', 'long', 'double', 'string']);
const EVERY_UNPRINTABLE = new RegExp(UNPRINTABLE, 'gu');

const START = `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:${OUR_PREFIX}="urn:edgewise:graphml" ${OUR_PREFIX}:export="1">
`;

/** Writes GraphML as TinkerPop does. What that cannot say is in attributes that other readers pass over. */
export async function* writeGraphMl(selection: Selection): AsyncGenerator<string, void> {
  const nodeKeys = await Columns.of(selection, 'vertex', toTypedText);
  const edgeKeys = await Columns.of(selection, 'edge', toTypedText);
  yield START;
  yield keysText('node', nodeKeys, selection) + keysText('edge', edgeKeys, selection);
  yield '  <graph id="G" edgedefault="directed">\n';
  for await (const { ids, labels, properties } of selection.vertices()) {
    if (labels.some(({ length }) => length > 1))
      selection.warn(
        `Other programs see the labels of a vertex that has several as one, joined by ${LABEL_SEPARATOR}`,
      );
    yield* inPieces(ids, (id, i) =>
      elementText('node', `id="${id}"`, labels[i], dataText('node', nodeKeys, properties[i])),
    );
  }
  for await (const { ids, labels, sources, targets, properties } of selection.edges()) {
    yield* inPieces(ids, (id, i) => {
      const attributes = `id="e${id}" source="${sources[i]}" target="${targets[i]}"`;
      return elementText('edge', attributes, [labels[i]], dataText('edge', edgeKeys, properties[i]));
    });
  }
  yield '  </graph>\n</graphml>\n';
}

function keysText(tag: Tag, { list }: Columns, { warn }: Selection): string {
  const keys = list.map(({ name, type }, position) => {
    const isStandard = STANDARD_TYPES.has(type);
    if (!isStandard)
      warn(`GraphML has no type for some values of ${showValue(name)}, so other programs see them as text`);
    const attributes = [
      `id="${tag[0]}${position}" for="${tag}"`,
      `attr.name="${attribute(name)}" attr.type="${isStandard ? type : 'string'}"`,
      ...(isStandard && name !== LABEL_KEYS[tag] ? [] : [`${OUR_PREFIX}:type="${type}"`]),
      ...(UNPRINTABLE.test(name) ? [`${OUR_PREFIX}:name="${attribute(asJson(name).text)}"`] : []),
    ];
    return `  <key ${attributes.join(' ')}/>\n`;
  });
  const label = LABEL_KEYS[tag];
  return `  <key id="${label}" for="${tag}" attr.name="${label}" attr.type="string"/>\n${keys.join('')}`;
}

function elementText(tag: Tag, attributes: string, labels: readonly string[], data: string): string {
  const exact = labels.every(isPlainLabel) ? '' : ` ${OUR_PREFIX}:labels="${attribute(asJson(labels).text)}"`;
  const label =
    labels.length === 0
      ? ''
      : `<data key="${LABEL_KEYS[tag]}">${content(labels.join(LABEL_SEPARATOR))}</data>`;
  return `    <${tag} ${attributes}${exact}>${label}${data}</${tag}>\n`;
}

function isPlainLabel(label: string): boolean {
  return label !== '' && label === label.trim() && !label.includes(':') && !UNPRINTABLE.test(label);
}

function dataText(tag: Tag, columns: Columns, { keys, values }: PropertyRecord): string {
  const data = keys.map((key, i) => {
    const { type, text } = toTypedText(values[i]);
    return `<data key="${tag[0]}${columns.positionOf(key, type)}">${content(text)}</data>`;
  });
  return data.join('');
}

const ENTITIES: Partial<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function escaped(character: string): string {
  return ENTITIES[character] ?? `&#${character.charCodeAt(0)};`;
}

/** A parser would turn a raw carriage return into a line feed. */
function content(text: string): string {
  return text.replace(/[&<>\r]/g, escaped).replace(EVERY_UNPRINTABLE, '\ufffd');
}

function attribute(text: string): string {
  return content(text).replace(/["\t\n]/g, escaped);
}
