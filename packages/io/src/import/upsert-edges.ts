import {
  EdgeFinder,
  type GraphWriter,
  mapToRecord,
  type NewEdges,
  type ValueMap,
} from '@edgewise/core/internal';
import { NONE, SEVERAL } from './id-map.js';

export const AMBIGUOUS_EDGE =
  'An upsert must match at most once, but several edges have this label and these ends';

/**
 * Merges changes into the edge that has their ends and label, or adds that edge. Gives the ids, with
 * {@link SEVERAL} where nothing was done.
 * @param matches - What {@link matchEdges} gives, if that has been called.
 */
export async function upsertEdges(
  writer: GraphWriter,
  edges: NewEdges,
  changes: readonly ValueMap[],
  matches?: readonly number[],
): Promise<number[]> {
  const ids = [...(matches ?? (await matchEdges(writer, edges)))];
  const added: number[] = [];
  const updated: number[] = [];
  const newIds = new Map<string, number>();
  ids.forEach((id, row) => {
    if (id === NONE) {
      const name = `${edges.sources[row]} ${edges.targets[row]} ${edges.labels[row]}`;
      const repeated = newIds.get(name);
      ids[row] = repeated ?? writer.header.nextEdgeId + added.length;
      newIds.set(name, ids[row]);
      (repeated === undefined ? added : updated).push(row);
    } else if (id !== SEVERAL) {
      updated.push(row);
    }
  });
  await writer.addEdges(pickEdges(edges, added), pick(changes, added).map(mapToRecord));
  await writer.updateProperties('edge', pick(ids, updated), pick(changes, updated));
  return ids;
}

/** The id of the edge that has each label and pair of ends, or {@link NONE} or {@link SEVERAL}. */
export async function matchEdges(writer: GraphWriter, edges: NewEdges): Promise<number[]> {
  const ids = edges.labels.map(() => NONE);
  for (const label of new Set(edges.labels)) {
    const rows = [...ids.keys()].filter((row) => edges.labels[row] === label);
    const { sources, targets } = pickEdges(edges, rows);
    const found = await new EdgeFinder('out', [label]).between(writer, sources, targets);
    found.rows.forEach((position, i) => {
      ids[rows[position]] = ids[rows[position]] === NONE ? found.edges[i] : SEVERAL;
    });
  }
  return ids;
}

export function pick<T>(column: readonly T[], rows: readonly number[]): T[] {
  return rows.map((row) => column[row]);
}

export function pickEdges({ labels, sources, targets }: NewEdges, rows: readonly number[]): NewEdges {
  return { labels: pick(labels, rows), sources: pick(sources, rows), targets: pick(targets, rows) };
}
