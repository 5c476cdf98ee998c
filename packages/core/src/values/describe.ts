import { formatFloat } from './float.js';
import { toDouble } from './numbers.js';
import type { EdgeRef, PathRef, VertexRef } from './references.js';
import type { Structured } from './structured.js';
import { type Numeric, typeOf, type Value, type ValueList, type ValueMap } from './value.js';

const MAX_LENGTH = 80;
const MAX_ITEMS = 8;
const MAX_DEPTH = 3;

/** Shows a value in an error message, much as a query would write it, and cut short if it is long. */
export function showValue(value: Value, depth = 0): string {
  const type = typeOf(value);
  switch (type) {
    case 'null':
      return 'null';
    case 'boolean':
    case 'integer':
      return (value as boolean | number | bigint).toString();
    case 'float':
      return formatFloat(toDouble(value as Numeric));
    case 'string': {
      const text = value as string;
      return JSON.stringify(text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text);
    }
    case 'list':
      return `[${showItems(value as ValueList, depth, (item) => showValue(item, depth + 1))}]`;
    case 'map':
      return `{${showItems([...(value as ValueMap)], depth, ([key, item]) => `${key}: ${showValue(item, depth + 1)}`)}}`;
    case 'bytes':
    case 'vector':
      return `of length ${(value as Uint8Array | Float32Array).length}`;
    case 'vertex':
    case 'edge':
      return `#${(value as VertexRef | EdgeRef).id}`;
    case 'path':
      return `of length ${(value as PathRef).edges.length}`;
    default:
      return (value as Structured).toString();
  }
}

/** Names a value with its type, for an error message: `the string "a"`. */
export function describeValue(value: Value): string {
  return value === null ? 'null' : `the ${typeOf(value)} ${showValue(value)}`;
}

function showItems<T>(items: readonly T[], depth: number, show: (item: T) => string): string {
  const shown = depth < MAX_DEPTH ? items.slice(0, MAX_ITEMS).map(show) : [];
  return (shown.length < items.length ? [...shown, '…'] : shown).join(', ');
}
