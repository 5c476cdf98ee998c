import { fromBinaryString, type PropertyRecord, type Value } from '@edgewise/core/storage';
import type { EdgeRow, VertexRow } from './model.js';

type Fields = Readonly<Record<string, Value>>;

export function record(fields: Fields = {}): PropertyRecord {
  return { keys: Object.keys(fields), values: Object.values(fields) };
}

export function vertex(id: number, labels: readonly string[] = [], fields?: Fields): VertexRow {
  return { id, labels, properties: record(fields) };
}

export function edge(id: number, source: number, label: string, target: number, fields?: Fields): EdgeRow {
  return { id, label, source, target, properties: record(fields) };
}

/** One byte for each character. */
export const bytes = fromBinaryString;

export function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

/** Freezes arrays and objects all the way down, so that a backend that changes one throws. */
export function frozen<T>(value: T): T {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (Object.isFrozen(value)) return value;
  for (const item of Object.values(value)) frozen(item);
  return Object.freeze(value);
}
