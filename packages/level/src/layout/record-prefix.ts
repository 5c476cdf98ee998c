// The record of a vertex or an edge is a prefix, and then its properties. A vertex's prefix is the number
// of its labels and those; an edge's is its label, source and target.
import type { ElementKind } from '@edgewise/core/storage';
import type { ByteReader, ByteWriter } from './bytes.js';

export function readPrefix(kind: ElementKind, record: ByteReader): number[] {
  const prefix: number[] = [];
  for (let count = kind === 'edge' ? 3 : record.number(); count > 0; count--) prefix.push(record.number());
  return prefix;
}

export function writePrefix(kind: ElementKind, record: ByteWriter, prefix: readonly number[]): void {
  if (kind === 'vertex') record.number(prefix.length);
  for (const number of prefix) record.number(number);
}
