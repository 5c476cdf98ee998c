import type { Value, ValueMap } from '@edgewise/core/internal';
import type { FileEdge, FileElement } from '../elements/element.js';
import {
  asId,
  asLabels,
  asList,
  asObject,
  asOptionalObject,
  isObject,
  mapValues,
  warnOfOthers,
} from '../json/fields.js';
import type { ItemReader } from '../json/prepare-json.js';
import { withoutTypes } from './read-values.js';

/** The member of a vertex in which our exports have its labels as they are. */
export const OUR_LABELS = 'edgewiseLabels';

/** All that a vertex may have. */
export const VERTEX_MEMBERS: ReadonlySet<string> = new Set([
  'id',
  'label',
  'type',
  'properties',
  'outE',
  'inE',
  '@class',
  OUR_LABELS,
]);

/** What stands between several labels where a format has room for one. */
export const LABEL_SEPARATOR = '::';

/** Reads a vertex with its outgoing edges, or an edge of a `tinker:graph`. Incoming edges only repeat those. */
export const readGraphSon: ItemReader = ({ value, line, section }, warn) => {
  const raw = asObject(value, 'a vertex or an edge');
  const item = asObject(withoutTypes(raw, raw.has('@class'), warn), 'a vertex or an edge');
  if (section === 'edge' || item.has('outV')) return [standaloneEdge(item, line)];

  warnOfOthers(item, VERTEX_MEMBERS, warn);
  const id = asId(item.get('id'), 'the id of the vertex');
  const isOurs = item.has(OUR_LABELS);
  const labels = isOurs
    ? asLabels(item.get(OUR_LABELS))
    : asLabels(item.get('label')).flatMap((label) => label.split(LABEL_SEPARATOR));
  const properties = mapValues(propertiesOf(item), (entries, key) => vertexProperty(key, entries, warn));
  const elements: FileElement[] = [{ kind: 'vertex', line, id, isOurs, labels, properties }];
  for (const [label, edges] of asOptionalObject(item.get('outE'), 'outE')) {
    for (const json of asList(edges)) {
      const edge = asObject(json, 'an edge');
      const ends = { source: id, target: asId(edge.get('inV'), 'the inV of the edge') };
      elements.push({
        kind: 'edge',
        line,
        id: edge.get('id') ?? null,
        label,
        ...ends,
        properties: propertiesOf(edge),
      });
    }
  }
  return elements;
};

function propertiesOf(element: ValueMap): ValueMap {
  return asOptionalObject(element.get('properties'), 'the properties');
}

function vertexProperty(key: string, entries: Value, warn: (message: string) => void): Value {
  const values = asList(entries).map((json) => {
    const entry = asObject(json, `the property ${key}`);
    if (propertiesOf(entry).size > 0)
      warn(`The property ${key} has properties of its own, which are dropped`);
    return entry.get('value') ?? null;
  });
  if (values.length <= 1) return values[0] ?? null;
  warn(`Where a vertex has the property ${key} several times, its values become one list`);
  return values;
}

function standaloneEdge(item: ValueMap, line: number): FileEdge {
  // Version 4 has an object with an id for each end, and a list for each property.
  const isVersion4 = Array.isArray(item.get('label'));
  const [source, target] = ['outV', 'inV'].map((key) => {
    const end = item.get(key);
    return asId(isVersion4 && isObject(end) ? end.get('id') : end, `the ${key} of a GraphSON edge`);
  });
  const properties = mapValues(propertiesOf(item), (json, key) => {
    const entry = isVersion4 ? (asList(json)[0] ?? null) : json;
    return isObject(entry) && entry.get('key') === key ? (entry.get('value') ?? null) : entry;
  });
  const [label] = asLabels(item.get('label'));
  return { kind: 'edge', line, id: item.get('id') ?? null, label, source, target, properties };
}
