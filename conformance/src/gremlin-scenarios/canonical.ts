import { Edge, TraversalPath, Uuid, Vertex, ZonedDateTime } from '@edgewise/core';

/** Floats agree to this many digits, since the order of a sum moves its last ones. */
const DIGITS = 14;

/** Writes a value so that two are the same exactly if their texts are. An integer is never the same as a float. */
export function canonical(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number') return `${Number(value.toPrecision(DIGITS))}f`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'undefined';
  if (value instanceof Vertex) return `v[${value.id}]`;
  if (value instanceof Edge) return `e[${value.id}]`;
  if (value instanceof ZonedDateTime) return `dt[${value.toString()}]`;
  if (value instanceof Uuid) return `uuid[${value.toString()}]`;
  if (value instanceof TraversalPath) return `p${canonical(value.objects)}`;
  if (Array.isArray(value)) return `[${value.map(canonical).join(', ')}]`;
  if (value instanceof Set) return `s{${Array.from(value, canonical).sort().join(', ')}}`;
  const entries: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
  const pairs = entries.map(([key, member]) => `${canonical(key)}: ${canonical(member)}`);
  return `${value instanceof Map ? 'm' : ''}{${pairs.sort().join(', ')}}`;
}
