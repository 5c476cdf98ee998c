import { showValue } from '@edgewise/core/internal';
import type { PropertyRecord } from '@edgewise/core/storage';
import { type Key, NONE } from '../import/id-map.js';
import type { VertexKey } from '../import/key-spaces.js';
import type { Queue, QueueContext } from '../import/queue.js';
import { prepareUndo, rejectViolations } from '../import/violations.js';

interface Row {
  readonly line: number;
  readonly id: Key;
  readonly labels: readonly string[];
  readonly record: PropertyRecord;
}

/** Vertices whose ids in the file let its edges find them, and are not stored. */
export class NumberedQueue implements Queue {
  readonly kind = 'vertex';
  readonly #key: VertexKey;
  #rows: Row[] = [];

  constructor(key: VertexKey) {
    this.#key = key;
  }

  get size(): number {
    return this.#rows.length;
  }

  add(row: Row): void {
    this.#rows.push(row);
  }

  async write(context: QueueContext): Promise<number> {
    const { writer, spaces, reject } = context;
    const { ids } = await spaces.spaceFor(writer, this.#key);
    const rows: Row[] = [];
    for (const row of this.#rows.splice(0)) {
      if (ids.find(row.id) === NONE) {
        ids.set(row.id, writer.header.nextVertexId + rows.length);
        rows.push(row);
      } else {
        const message = `The id ${showValue(row.id)} is a duplicate: an earlier vertex has it`;
        reject({ code: 'DUPLICATE_KEY', message, line: row.line });
      }
    }
    const undo = await prepareUndo(context, 'vertex');
    const added = await writer.addVertices(
      rows.map(({ labels }) => labels),
      rows.map(({ record }) => record),
    );
    const lines = rows.map(({ line }) => line);
    const broken = await rejectViolations(context, 'vertex', { ids: added, lines }, undo);
    for (const position of broken) ids.set(rows[position].id, NONE);
    return rows.length - broken.length;
  }
}
