import { recordToMap, type Value } from '@edgewise/core/internal';
import type { PropertyRecord } from '@edgewise/core/storage';
import { freeName } from '../elements/records.js';
import type { Selection } from '../export/selection.js';
import { LABEL_ATTRIBUTES } from './read-graphology.js';

export const GRAPH_OPTIONS = { type: 'directed', multi: true, allowSelfLoops: true } as const;

/** The attributes for the labels of vertices and edges. They give way to properties of their names. */
export async function labelAttributes(selection: Selection): Promise<Record<'vertex' | 'edge', string>> {
  const names: Record<'vertex' | 'edge', string> = { ...LABEL_ATTRIBUTES };
  for (const kind of ['vertex', 'edge'] as const) {
    if ((await selection.reader.counts.of('key', names[kind])) === 0) continue;
    const keys = new Set<string>();
    for await (const records of selection.records(kind)) {
      for (const record of records) for (const key of record.keys) keys.add(key);
    }
    names[kind] = freeName(names[kind], keys);
    if (names[kind] !== LABEL_ATTRIBUTES[kind])
      selection.warn(
        `A ${kind} property is named ${LABEL_ATTRIBUTES[kind]}, so labels are in the attribute ${names[kind]}`,
      );
  }
  return names;
}

export function attributesOf(record: PropertyRecord, name: string, labels: Value): Map<string, Value> {
  return recordToMap(record).set(name, labels);
}
