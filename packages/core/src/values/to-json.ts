import { toBase64 } from './bytes.js';

/**
 * Writes any result as JSON text, including what `JSON.stringify` refuses or drops:
 *
 * | Value | In JSON |
 * |---|---|
 * | `bigint` | a number if a double holds it exactly, and else its digits as a string |
 * | NaN, Infinity, -Infinity | that name as a string |
 * | `Map` | an object, with keys that are not strings written out as text |
 * | `Set`, `Float32Array` | an array |
 * | `Uint8Array` | a base64 string |
 *
 * @param indent - The spaces for each level. Without it, the text is one line.
 */
export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(toJsonData(value) ?? null, undefined, indent);
}

/** Gives data that `JSON.stringify` writes as {@link toJson} describes. */
export function toJsonData(value: unknown): unknown {
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Uint8Array) return toBase64(value);
  if (Array.isArray(value) || value instanceof Set || value instanceof Float32Array) {
    return Array.from(value as Iterable<unknown>, toJsonData);
  }
  if ('toJSON' in value && typeof value.toJSON === 'function') {
    return toJsonData((value as { toJSON(): unknown }).toJSON());
  }
  const entries = value instanceof Map ? [...(value as Map<unknown, unknown>)] : Object.entries(value);
  return Object.fromEntries(entries.map(([key, item]) => [keyText(key), toJsonData(item)]));
}

function keyText(key: unknown): string {
  const data = toJsonData(key);
  return typeof data === 'string' ? data : toJson(data);
}
