import type { PathRef } from './references.js';
import { typeOf, type Value, type ValueList, type ValueMap } from './value.js';

/** Roughly the bytes of heap that a value takes, beside the pointer to it. */
export function sizeOf(value: Value): number {
  if (typeof value === 'number') return (value | 0) === value ? 0 : 16;
  if (typeof value === 'string') return 24 + 1.5 * value.length;
  switch (typeOf(value)) {
    case 'null':
    case 'boolean':
      return 0;
    case 'list':
      return sizeOfList(value as ValueList);
    case 'map': {
      let bytes = 200;
      for (const item of (value as ValueMap).values()) bytes += 40 + sizeOf(item);
      return bytes;
    }
    case 'bytes':
    case 'vector':
      return 200 + (value as Uint8Array | Float32Array).byteLength;
    case 'path':
      return 150 + 16 * (value as PathRef).vertices.length;
    default:
      return 48;
  }
}

/** How many items of a long list are measured. That bounds the time, even for lists that share their parts. */
const SAMPLE = 64;

export function sizeOfList(list: ValueList): number {
  if (list.length === 0) return 32;
  const step = Math.ceil(list.length / SAMPLE);
  let bytes = 0;
  let measured = 0;
  for (let i = 0; i < list.length; i += step, measured++) {
    bytes += i > 0 && list[i] === list[0] ? 8 : 8 + sizeOf(list[i]);
  }
  return 48 + (bytes / measured) * list.length;
}
