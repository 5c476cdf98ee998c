import type { ValueMap } from '@edgewise/core/internal';
import type { InputFile } from '../files/input-file.js';
import { VERTEX_MEMBERS } from '../graphson/read-graphson.js';
import type { ImportFormat } from '../import/formats.js';
import { isObject } from './fields.js';
import { type JsonItem, jsonItems } from './json-items.js';

type Test = (first: ValueMap, section: JsonItem['section']) => boolean;

const hasAny = (item: ValueMap, ...keys: string[]): boolean => keys.some((key) => item.has(key));

/** How each format is known by its first item. */
const DIALECTS: readonly (readonly [ImportFormat, Test])[] = [
  ['backup', (first) => first.get('format') === 'edgewise'],
  ['arcadedb', (first) => typeof first.get('t') === 'string' && isObject(first.get('c'))],
  ['apoc', (first) => first.get('type') === 'node' || first.get('type') === 'relationship'],
  ['graphology', (first, section) => section === 'vertex' && first.has('key')],
  ['graphology', (first, section) => section === 'edge' && first.has('source') && !first.has('id')],
  ['graphson', (first) => first.has('@type') && first.has('@value')],
  ['graphson', (first, section) => section === 'edge' && first.has('outV')],
  ['graphson', (first) => first.has('id') && hasAny(first, 'label', 'outE', 'inE') && isVertexOnly(first)],
];

/** Any other object with an id and a label would lose its other members if it were read as GraphSON. */
function isVertexOnly(item: ValueMap): boolean {
  return [...item.keys()].every((key) => VERTEX_MEMBERS.has(key));
}

/** Tells which format a JSON file has, or refuses it. */
export async function dialectOf(file: InputFile): Promise<ImportFormat> {
  for await (const { value, section, line } of jsonItems(file)) {
    const found = isObject(value) && DIALECTS.find(([, test]) => test(value, section));
    if (found) return found[0];
    const message =
      isObject(value) && hasAny(value, '_id') && hasAny(value, '_type')
        ? "This is TinkerPop 2's legacy GraphSON, which cannot be imported. Export the graph as GraphML or GraphSON 3"
        : "This JSON holds no graph that can be imported: it may be plain data, or APOC's export of a query result. " +
          "The JSON formats are an Edgewise backup, GraphSON, graphology, APOC's export of a graph and ArcadeDB's";
    throw file.error('INVALID_FORMAT', message, line);
  }
  // Its lists are empty, so any format will do.
  return 'graphson';
}
