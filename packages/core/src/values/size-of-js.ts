import { sizeOf } from './size.js';

/** Roughly the bytes of heap that any JavaScript value takes, with all that it refers to. */
export function sizeOfJs(root: unknown): number {
  const seen = new Set<object>();
  const pending = [root];
  let bytes = 0;
  while (pending.length > 0) {
    const value = pending.pop();
    bytes += 8;
    if (typeof value === 'string' || typeof value === 'number') bytes += sizeOf(value);
    if (typeof value !== 'object' || value === null || seen.has(value)) continue;
    seen.add(value);
    bytes += 48;
    if (ArrayBuffer.isView(value)) bytes += value.byteLength;
    else for (const part of contentsOf(value)) pending.push(part);
  }
  return bytes;
}

function contentsOf(value: object): Iterable<unknown> {
  return Array.isArray(value) || value instanceof Map || value instanceof Set ? value : Object.values(value);
}
