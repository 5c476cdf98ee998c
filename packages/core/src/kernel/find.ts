import { andThen } from '../runtime/maybe-promise.js';
import { yieldIfDue } from '../runtime/yielding.js';
import type { ElementKind } from '../storage/contract.js';
import { batchesOf, inBatches } from '../storage/cursors.js';
import { readInBoundedParts } from '../storage/record-sizes.js';
import { equals, type GroupKey, groupKey } from '../values/equality.js';
import type { Value, ValueMap } from '../values/value.js';
import { EdgeFinder } from './adjacency.js';
import type { PropertyIndex } from './indexes/definition.js';
import { areFindable } from './indexes/entries.js';
import { seekIndex } from './indexes/seek.js';
import type { GraphReader } from './reader.js';

/**
 * The ids of the elements that have a label and whose properties equal those of `where`, ascending. A batch
 * may be empty.
 * @experimental
 */
export async function* findElements(
  reader: GraphReader,
  kind: ElementKind,
  label: string | undefined,
  where: ValueMap,
): AsyncGenerator<readonly number[], void> {
  const best = label === undefined ? undefined : bestIndex(reader, kind, label, (key) => where.has(key));
  if (!best) {
    for await (const ids of batchesOf(reader.scan(kind, label)))
      yield await keepEqual(reader, kind, ids, where);
    return;
  }
  const { index, keys } = best;
  const rest = new Map([...where].filter(([key]) => !keys.includes(key)));
  const unsorted: number[] = [];
  const equal = keys.map((key) => where.get(key) ?? null);
  for await (const { ids } of batchesOf(seekIndex(reader, index, [{ equal }]))) {
    const hasLabel = await labelTest(reader, index, label, ids);
    const kept = await keepEqual(
      reader,
      kind,
      ids.filter((_, i) => hasLabel(i)),
      rest,
    );
    if (keys.length < index.keys.length) unsorted.push(...kept);
    yield keys.length < index.keys.length ? [] : kept;
  }
  yield* inBatches(unsorted.sort((a, b) => a - b));
}

/**
 * For each value, the ids of the elements of a label whose property equals it, ascending. It reads an index
 * if there is one, and else scans the label once. Without a label, it scans all elements.
 * @experimental
 */
export async function findByKey(
  reader: GraphReader,
  kind: ElementKind,
  label: string | undefined,
  key: string,
  values: readonly Value[],
): Promise<number[][]> {
  const found = values.map((): number[] => []);
  const best = label === undefined ? undefined : bestIndex(reader, kind, label, (other) => other === key);
  if (best) {
    const lookups = values.map((value) => ({ equal: [value] }));
    for await (const { inputs, ids } of batchesOf(seekIndex(reader, best.index, lookups))) {
      const hasLabel = await labelTest(reader, best.index, label, ids);
      for (let i = 0; i < ids.length; i++) if (hasLabel(i)) found[inputs[i]].push(ids[i]);
    }
    return best.index.keys.length === 1 ? found : found.map((ids) => ids.sort((a, b) => a - b));
  }
  const wanted = new Map<GroupKey, number[]>();
  for (const value of values) if (areFindable([value])) wanted.set(groupKey(value), []);
  if (wanted.size === 0) return found;
  for await (const ids of batchesOf(reader.scan(kind, label))) {
    const stored = await reader.view.property(kind, ids, key);
    ids.forEach((id, i) => wanted.get(groupKey(stored[i]))?.push(id));
    await yieldIfDue(performance.now());
  }
  return values.map((value) => wanted.get(groupKey(value))?.slice() ?? []);
}

/** Tells by position which of the elements that an index found have a label, as it may be a parent's index. */
async function labelTest(
  reader: GraphReader,
  index: PropertyIndex,
  label: string | undefined,
  ids: readonly number[],
): Promise<(position: number) => boolean> {
  if (label === undefined || label === index.label) return () => true;
  const family = reader.catalog.family(index.kind, label);
  const lists = await reader.labels(index.kind, ids);
  return (position) => family.some((member) => lists[position]?.includes(member));
}

/** The index that narrows a search most, with those of its first keys whose values are known. */
function bestIndex(
  { catalog }: GraphReader,
  kind: ElementKind,
  label: string,
  isKnown: (key: string) => boolean,
): { index: PropertyIndex; keys: readonly string[] } | undefined {
  let best: { index: PropertyIndex; keys: readonly string[]; score: number } | undefined;
  for (const index of catalog.propertyIndexes(kind, label)) {
    const firstUnknown = index.keys.findIndex((key) => !isKnown(key));
    if (firstUnknown < 0 && index.unique) return { index, keys: index.keys };
    const keys = firstUnknown < 0 ? index.keys : index.keys.slice(0, firstUnknown);
    const score = 2 * keys.length + Number(firstUnknown < 0);
    if (score > (best?.score ?? 0)) best = { index, keys, score };
  }
  return best;
}

/** Those of some ids whose properties equal those of `where`. */
export async function keepEqual(
  reader: GraphReader,
  kind: ElementKind,
  ids: readonly number[],
  where: ValueMap,
): Promise<readonly number[]> {
  for (const [key, wanted] of where) {
    const areEqual = await readInBoundedParts(reader.view, kind, ids, (part) =>
      andThen(reader.view.property(kind, part, key), (values) =>
        values.map((value) => equals(value, wanted)),
      ),
    );
    ids = ids.filter((_, i) => areEqual[i]);
  }
  return ids;
}

/**
 * The ids of the edges that leave `source`, point to `target`, or both, in batches that may be empty.
 * @experimental
 */
export async function* findEdgesAt(
  reader: GraphReader,
  source: number | undefined,
  target: number | undefined,
  label: string | undefined,
): AsyncGenerator<readonly number[], void> {
  const labels = label === undefined ? undefined : [label];
  if (source !== undefined && target !== undefined) {
    yield (await new EdgeFinder('out', labels).between(reader, [source], [target])).edges;
    return;
  }
  const vertices = [source, target].filter((id) => id !== undefined);
  for await (const { runs } of batchesOf(
    reader.neighbors(vertices, source === undefined ? 'in' : 'out', labels),
  )) {
    yield runs.flatMap(({ edges }) => edges);
  }
}
