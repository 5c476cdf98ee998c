import type { ElementKind } from '../storage/contract.js';
import { batchesOf } from '../storage/cursors.js';
import { equals } from '../values/equality.js';
import type { ValueMap } from '../values/value.js';
import { edgesBetween } from './adjacency.js';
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
  for await (const ids of batchesOf(reader.scan(kind, label)))
    yield await keepEqual(reader, kind, ids, where);
}

/** Those of some ids whose properties equal those of `where`. */
export async function keepEqual(
  reader: GraphReader,
  kind: ElementKind,
  ids: readonly number[],
  where: ValueMap,
): Promise<readonly number[]> {
  for (const [key, wanted] of where) {
    const values = await reader.view.property(kind, ids, key);
    ids = ids.filter((_, i) => equals(values[i], wanted));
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
    yield (await edgesBetween(reader, [source], [target], 'out', labels)).edges;
    return;
  }
  const vertices = [source, target].filter((id) => id !== undefined);
  for await (const { runs } of batchesOf(
    reader.neighbors(vertices, source === undefined ? 'in' : 'out', labels),
  )) {
    yield runs.flatMap(({ edges }) => edges);
  }
}
