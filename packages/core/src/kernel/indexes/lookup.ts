import type { MaybePromise } from '../../runtime/maybe-promise.js';
import type { KeyRange } from '../../storage/contract.js';
import { prefixRange } from '../../storage/keyspace.js';
import { readInBoundedParts } from '../../storage/record-sizes.js';
import { compareBytes } from '../../values/bytes.js';
import { equals } from '../../values/equality.js';
import { compare, TYPE_RANK } from '../../values/ordering.js';
import { isList, typeOf, type Value } from '../../values/value.js';
import type { GraphReader } from '../reader.js';
import type { Index, PropertyIndex } from './definition.js';
import { areFindable, entryKey, STEM_LIMIT } from './entries.js';
import { KeyBuilder } from './key-builder.js';

/** One end of a range of values. */
export interface Bound {
  readonly value: Value;
  readonly inclusive: boolean;
}

/** `equal` is for the first keys; the others are for the key after those. */
export interface IndexLookup {
  readonly equal: readonly Value[];
  readonly lower?: Bound;
  readonly upper?: Bound;
  readonly prefix?: string;
}

/** The entries among which a lookup's elements are. Unless it is exact, others may be there too. */
export interface LookupRange extends KeyRange {
  readonly exact: boolean;
}

const builder = new KeyBuilder();

/** `undefined` if nothing can match. */
export function rangeOf(index: PropertyIndex, lookup: IndexLookup): LookupRange | undefined {
  const { equal, lower, upper } = lookup;
  if (!areFindable(equal)) return undefined;
  if (equal.length === index.keys.length) {
    const stem = entryKey(index, equal);
    return { from: stem, to: after(stem), exact: stem.length <= STEM_LIMIT };
  }
  if (!canBeMet(lower) || !canBeMet(upper)) return undefined;

  const { from, to } = uncutRange(index, lookup);
  if (compareBytes(from, to) >= 0) return undefined;
  // Lists sort in an order of which `<` knows only a part.
  const comparesLists = isList(lower?.value ?? null) || isList(upper?.value ?? null);
  return {
    from: from.length > STEM_LIMIT ? from.slice(0, STEM_LIMIT) : from,
    to: to.length > STEM_LIMIT ? after(to.slice(0, STEM_LIMIT)) : to,
    exact: !comparesLists && from.length <= STEM_LIMIT && to.length <= STEM_LIMIT,
  };
}

function canBeMet(bound: Bound | undefined): boolean {
  return !bound || isList(bound.value) || compare(bound.value, bound.value) === 0;
}

function uncutRange({ space }: PropertyIndex, { equal, lower, upper, prefix }: IndexLookup): KeyRange {
  const start = (): KeyBuilder => builder.start(space, equal);
  const ranges = [prefixRange((prefix === undefined ? start() : start().stringStart(prefix)).finish())];
  for (const [bound, isLower] of [
    [lower, true],
    [upper, false],
  ] as const) {
    if (!bound) continue;
    const rank = TYPE_RANK[typeOf(bound.value)];
    const ofType = prefixRange(start().byte(rank).finish());
    const end = rank === TYPE_RANK.float ? start().value(NaN).finish() : ofType.to;
    const same = prefixRange(start().value(bound.value).finish());
    const edge = bound.inclusive === isLower ? same.from : same.to;
    ranges.push(isLower ? { from: edge, to: end } : { from: ofType.from, to: edge });
  }
  return ranges.reduce((a, b) => ({
    from: compareBytes(a.from, b.from) > 0 ? a.from : b.from,
    to: compareBytes(a.to, b.to) < 0 ? a.to : b.to,
  }));
}

function after(prefix: Uint8Array): Uint8Array {
  return prefixRange(prefix).to;
}

/** Whether each element is one that its lookup is for. */
export function matchEach(
  reader: GraphReader,
  index: Index,
  ids: readonly number[],
  lookupAt: (position: number) => IndexLookup,
): MaybePromise<readonly boolean[]> {
  let position = 0;
  return readInBoundedParts(reader.view, index.kind, ids, async (part) =>
    (await readValues(reader, index, part)).map((values) => matches(values, lookupAt(position++))),
  );
}

/** Whether a lookup is for an element that has these values under the index's keys. */
export function matches(values: readonly Value[], { equal, lower, upper, prefix }: IndexLookup): boolean {
  if (!equal.every((wanted, i) => equals(values[i], wanted))) return false;
  const next = values[equal.length];
  const isWithin = (bound: Bound | undefined, side: number): boolean => {
    if (!bound) return true;
    const sign = side * (compare(next, bound.value) ?? NaN);
    return bound.inclusive ? sign >= 0 : sign > 0;
  };
  const starts = prefix === undefined || (typeof next === 'string' && next.startsWith(prefix));
  return starts && isWithin(lower, 1) && isWithin(upper, -1);
}

/** For each element, its values under the index's keys. */
export async function readValues(
  { view }: GraphReader,
  { kind, keys }: Index,
  ids: readonly number[],
): Promise<Value[][]> {
  const columns: (readonly Value[])[] = [];
  for (const key of keys) columns.push(await view.property(kind, ids, key));
  return ids.map((_, i) => columns.map((column) => column[i]));
}
