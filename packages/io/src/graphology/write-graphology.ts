import { toDouble, typeOf, type Value, type ValueList, type ValueMap } from '@edgewise/core/internal';
import { inPieces } from '../export/pieces.js';
import type { Selection } from '../export/selection.js';
import { floatText, textOf, toTypedText } from '../export/typed-text.js';
import { attributesOf, GRAPH_OPTIONS, labelAttributes } from './attributes.js';
import { OUR_ATTRIBUTE } from './read-graphology.js';

/** Writes the JSON that graphology's `Graph.from` takes. */
export async function* writeGraphology(selection: Selection): AsyncGenerator<string, void> {
  const names = await labelAttributes(selection);
  let count = 0;
  const item = (fields: string, attributes: ValueMap): string =>
    `${count++ > 0 ? ',' : ''}\n{${fields},"attributes":${plainJson(attributes, selection.warn)}}`;

  yield `{"options":${JSON.stringify(GRAPH_OPTIONS)},"attributes":${JSON.stringify({ [OUR_ATTRIBUTE]: names })},\n"nodes":[`;
  for await (const { ids, labels, properties } of selection.vertices())
    yield* inPieces(ids, (id, i) =>
      item(`"key":"${id}"`, attributesOf(properties[i], names.vertex, labels[i])),
    );
  yield '],\n"edges":[';
  count = 0;
  for await (const { ids, labels, sources, targets, properties } of selection.edges()) {
    yield* inPieces(ids, (id, i) => {
      const fields = `"key":"${id}","source":"${sources[i]}","target":"${targets[i]}"`;
      return item(fields, attributesOf(properties[i], names.edge, labels[i]));
    });
  }
  yield ']}\n';
}

function plainJson(value: Value, warn: (message: string) => void): string {
  const inner = (item: Value): string => plainJson(item, warn);
  const float = (number: number): string => {
    if (Number.isFinite(number)) return floatText(number);
    warn('JSON has no NaN or infinity, so these are written as text');
    return `"${number}"`;
  };
  const type = typeOf(value);
  switch (type) {
    case 'null':
    case 'boolean':
    case 'string':
      return JSON.stringify(value);
    case 'integer':
      if (typeof value === 'bigint') warn('JSON.parse rounds the integers that lie beyond 2^53');
      return textOf(value);
    case 'float':
      return float(toDouble(value as number));
    case 'list':
      return `[${(value as ValueList).map(inner).join()}]`;
    case 'map':
      return `{${Array.from(value as ValueMap, ([key, item]) => `${JSON.stringify(key)}:${inner(item)}`).join()}}`;
    case 'vector':
      warn('JSON has no type for a vector, so it is written as a list');
      return `[${Array.from(value as Float32Array, float).join()}]`;
    default:
      warn(`JSON has no type for a ${type} value, so it is written as text`);
      return JSON.stringify(toTypedText(value).text);
  }
}
