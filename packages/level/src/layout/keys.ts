/** The first character of each key. */
export const TABLES = {
  chunks: 'c',
  edge: 'e',
  format: 'f',
  in: 'i',
  journal: 'j',
  keyspace: 'k',
  large: 'l',
  members: 'm',
  labels: 'n',
  out: 'o',
  undo: 'u',
  vertex: 'v',
} as const;

const BASE = 128;

/** A whole number as part of a key: how many digits it has in base 128, then those. It sorts as the number. */
export function numberKey(value: number): string {
  let digits = '';
  for (let rest = value; rest > 0; rest = Math.floor(rest / BASE)) {
    digits = String.fromCharCode(rest % BASE) + digits;
  }
  return String.fromCharCode(digits.length) + digits;
}

/** The number with which a key ends, from `start` on. */
export function numberInKey(key: string, start: number): number {
  let value = 0;
  for (let i = start + 1; i < key.length; i++) value = value * BASE + key.charCodeAt(i);
  return value;
}
