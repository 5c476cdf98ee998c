import { recordToMap } from '@edgewise/core/internal';
import type { ElementKind } from '@edgewise/core/storage';
import type { QueueContext } from './queue.js';

/** Rows that have been written, as columns. An element may be that of several. */
export interface WrittenRows {
  readonly ids: readonly number[];
  readonly lines: readonly number[];
}

/** Puts elements back as they were. */
export type Undo = (ids: readonly number[]) => Promise<void>;

/**
 * To be called before rows are written.
 * @param updated - The elements that they will change, rather than add.
 */
export async function prepareUndo(
  { writer, skips }: QueueContext,
  kind: ElementKind,
  updated: readonly number[] = [],
): Promise<Undo> {
  const firstNew = kind === 'vertex' ? writer.header.nextVertexId : writer.header.nextEdgeId;
  const old = skips ? updated.filter((id) => id >= 0 && id < firstNew) : [];
  const before = await writer.states(kind, old);
  return async (ids) => {
    const added = ids.filter((id) => id >= firstNew);
    await (kind === 'vertex' ? writer.removeVertices(added) : writer.removeEdges(added));
    for (const id of ids.filter((other) => other < firstNew)) {
      const position = old.indexOf(id);
      const [labels = []] = await writer.labels(kind, [id]);
      const gained = labels.filter((label) => !before.labels[position].includes(label));
      if (gained.length > 0) await writer.updateLabels([id], gained, true);
      await writer.updateProperties(kind, [id], [recordToMap(before.properties[position])], true);
    }
  };
}

/**
 * Rejects and undoes the rows that break the schema, and gives their positions. Left to the end of the
 * statement, they would fail all of it, and with no line to show.
 */
export async function rejectViolations(
  { writer, reject }: QueueContext,
  kind: ElementKind,
  { ids, lines }: WrittenRows,
  undo: Undo,
): Promise<number[]> {
  const rejected: number[] = [];
  for (const undone = new Set<number>(); ;) {
    const violations = await writer.violations(kind, ids);
    const rows =
      violations.size === 0
        ? []
        : [...ids.keys()].filter((row) => violations.has(ids[row]) && !undone.has(ids[row]));
    if (rows.length === 0) return rejected;
    for (const row of rows) {
      reject({ code: 'CONSTRAINT_VIOLATION', message: violations.get(ids[row]) ?? '', line: lines[row] });
      rejected.push(row);
      undone.add(ids[row]);
    }
    await undo([...violations.keys()]);
  }
}
