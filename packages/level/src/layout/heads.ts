// The record of a vertex or an edge is a head, and then its properties. A vertex's head is the number
// of its labels and those; an edge's is its label, source and target.
import type { ElementKind } from '@edgewise/core/storage';
import type { ByteReader, ByteWriter } from './bytes.js';

export function readHead(kind: ElementKind, record: ByteReader): number[] {
  const head: number[] = [];
  for (let count = kind === 'edge' ? 3 : record.number(); count > 0; count--) head.push(record.number());
  return head;
}

export function writeHead(kind: ElementKind, record: ByteWriter, head: readonly number[]): void {
  if (kind === 'vertex') record.number(head.length);
  for (const number of head) record.number(number);
}
