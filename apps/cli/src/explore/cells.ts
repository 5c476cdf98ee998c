import { Edge, Vertex } from '@edgewise/core';
import { valueText } from '../formats/value-text.js';
import { BOUNDS, type Cell, type Listing } from './protocol.js';

const TYPES: Readonly<Partial<Record<string, Cell['type']>>> = {
  boolean: 'boolean',
  bigint: 'integer',
  number: 'float',
  string: 'string',
};

/** @param value - Read with `integers: 'bigint'`. */
export function cellOf(value: unknown, maxLength: number): Cell {
  const whole = typeof value === 'string' ? value : valueText(value);
  const text = whole.length > maxLength ? whole.slice(0, maxLength).replace(/\p{Cs}$/u, '') : whole;
  const kind = value instanceof Vertex ? 'vertex' : 'edge';
  return {
    type: value === null ? 'null' : (TYPES[typeof value] ?? 'other'),
    text,
    cut: whole.length - text.length || undefined,
    element: value instanceof Vertex || value instanceof Edge ? { kind, id: value.id } : undefined,
  };
}

export function listingOf<T, U>(all: readonly T[], convert: (item: T) => U): Listing<U> {
  return { items: all.slice(0, BOUNDS.list).map(convert), total: all.length };
}
