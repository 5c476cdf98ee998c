import type { PropertyRecord } from '@edgewise/core/storage';
import type { Replica } from '../copy/replica.js';
import type { Queue, QueueContext } from '../import/queue.js';

export interface BackupVertex {
  readonly id: number;
  readonly labels: readonly string[];
  readonly record: PropertyRecord;
}

export interface BackupEdge {
  readonly id: number;
  readonly label: string;
  readonly source: number;
  readonly target: number;
  readonly record: PropertyRecord;
}

/** Elements of a backup that wait to be written. */
export class RestoreQueue<Row> implements Queue {
  readonly kind: Queue['kind'];
  readonly rows: Row[] = [];
  readonly #write: (context: QueueContext, rows: readonly Row[]) => Promise<void>;

  constructor(kind: Queue['kind'], write: (context: QueueContext, rows: readonly Row[]) => Promise<void>) {
    this.kind = kind;
    this.#write = write;
  }

  get size(): number {
    return this.rows.length;
  }

  async write(context: QueueContext): Promise<number> {
    const rows = this.rows.splice(0);
    if (rows.length > 0) await this.#write(context, rows);
    return rows.length;
  }
}

export function vertexQueueFor(replica: Replica): RestoreQueue<BackupVertex> {
  return new RestoreQueue('vertex', ({ writer }, rows) =>
    replica.addVertices(writer, {
      ids: rows.map(({ id }) => id),
      labels: rows.map(({ labels }) => labels),
      properties: rows.map(({ record }) => record),
    }),
  );
}

export function edgeQueueFor(replica: Replica): RestoreQueue<BackupEdge> {
  return new RestoreQueue('edge', ({ writer }, rows) =>
    replica.addEdges(writer, {
      ids: rows.map(({ id }) => id),
      labels: rows.map(({ label }) => label),
      sources: rows.map(({ source }) => source),
      targets: rows.map(({ target }) => target),
      properties: rows.map(({ record }) => record),
    }),
  );
}
