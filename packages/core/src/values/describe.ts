import { entryOf } from './value-types.js';
import { isList, isMap, typeOf, type Value } from './value.js';

const MAX_ITEMS = 8;
const MAX_DEPTH = 3;

/** Shows a value in an error message, much as a query would write it, and cut short if it is long. */
export function showValue(value: Value, depth = 0): string {
  const inner = (item: Value): string => showValue(item, depth + 1);
  if (isList(value)) return `[${showItems(value, depth, inner)}]`;
  if (isMap(value)) return `{${showItems([...value], depth, ([key, item]) => `${key}: ${inner(item)}`)}}`;
  const printable: { toString(): string } | null = value;
  return entryOf(typeOf(value)).show?.(value) ?? String(printable);
}

/** Names a value with its type, for an error message: `the string "a"`. */
export function describeValue(value: Value): string {
  return value === null ? 'null' : `the ${typeOf(value)} ${showValue(value)}`;
}

function showItems<T>(items: readonly T[], depth: number, show: (item: T) => string): string {
  const shown = depth < MAX_DEPTH ? items.slice(0, MAX_ITEMS).map(show) : [];
  return (shown.length < items.length ? [...shown, '…'] : shown).join(', ');
}
