import { propertyOf, recordToMap, showValue, type Value } from '@edgewise/core/internal';
import type { PropertyRecord } from '@edgewise/core/storage';
import { keyOf, NONE, SEVERAL } from './id-map.js';
import type { VertexKey } from './key-spaces.js';
import type { Queue, QueueContext } from './queue.js';
import { pick } from './upsert-edges.js';
import { prepareUndo, rejectViolations } from './violations.js';

interface VertexRows {
  readonly lines: number[];
  readonly labels: (readonly string[])[];
  readonly records: PropertyRecord[];
}

/** Vertices that wait to be written. If there is a `key`, each must have its property. */
export class VertexQueue implements Queue {
  readonly kind = 'vertex';
  readonly #key: VertexKey | undefined;
  readonly #keyColumn: number | undefined;
  #rows: VertexRows = { lines: [], labels: [], records: [] };

  /** @param keyColumn - For messages, counted from 1. */
  constructor(key?: VertexKey, keyColumn?: number) {
    this.#key = key;
    this.#keyColumn = keyColumn;
  }

  get size(): number {
    return this.#rows.lines.length;
  }

  add(line: number, labels: readonly string[], record: PropertyRecord): void {
    const rows = this.#rows;
    rows.lines.push(line);
    rows.labels.push(labels);
    rows.records.push(record);
  }

  async write(context: QueueContext): Promise<number> {
    const rows = this.#rows;
    this.#rows = { lines: [], labels: [], records: [] };
    if (this.#key) return this.#writeKeyed(context, this.#key, rows);
    const undo = await prepareUndo(context, 'vertex');
    const ids = await context.writer.addVertices(rows.labels, rows.records);
    return ids.length - (await rejectViolations(context, 'vertex', { ids, lines: rows.lines }, undo)).length;
  }

  async #writeKeyed(context: QueueContext, key: VertexKey, rows: VertexRows): Promise<number> {
    const { writer, upsert } = context;
    const space = await context.spaces.spaceFor(writer, key);
    const values = rows.records.map((record) => propertyOf(record, key.property));
    // Another file's own ids may well be the same, so those clash only within an import.
    if (upsert || key.kind === 'label') {
      await space.earlier.load(
        writer,
        values.filter((value) => value !== null),
      );
    }

    const added: number[] = [];
    const updated: number[] = [];
    const updatedIds: number[] = [];
    values.forEach((value, row) => {
      const reject = (code: string, message: string): void =>
        context.reject({ code, message, line: rows.lines[row], column: this.#keyColumn });
      if (value === null) return reject('MISSING_KEY', `The key ${key.property} is empty`);
      const name = keyOf(value);
      const own = space.ids.find(name);
      const id = own === NONE && (upsert || key.kind === 'label') ? space.earlier.ids.find(name) : own;
      if (id === NONE) {
        space.ids.set(name, writer.header.nextVertexId + added.length);
        added.push(row);
      } else if (!upsert) {
        reject('DUPLICATE_KEY', describeDuplicate(key, value, own === NONE));
      } else if (id === SEVERAL) {
        reject('AMBIGUOUS_MATCH', `Several vertices have the ${key.property} ${showValue(value)}`);
      } else {
        updated.push(row);
        updatedIds.push(id);
      }
    });

    const undo = await prepareUndo(context, 'vertex', updatedIds);
    const newIds = await writer.addVertices(pick(rows.labels, added), pick(rows.records, added));
    if (updated.length > 0) await update(context, updatedIds, rows, updated);
    const written = { ids: newIds.concat(updatedIds), lines: pick(rows.lines, added.concat(updated)) };
    const broken = new Set(await rejectViolations(context, 'vertex', written, undo));
    added.forEach((row, i) => {
      const first = rows.labels[row].at(0);
      if (broken.has(i)) space.ids.set(keyOf(values[row]), NONE);
      else if (key.kind === 'own' && first !== undefined)
        space.added.set(first, (space.added.get(first) ?? 0) + 1);
    });
    return written.ids.length - broken.size;
  }
}

async function update(
  { writer }: QueueContext,
  ids: readonly number[],
  rows: VertexRows,
  chosen: readonly number[],
): Promise<void> {
  await writer.updateProperties('vertex', ids, pick(rows.records, chosen).map(recordToMap));
  const labels = pick(rows.labels, chosen);
  for (const label of new Set(labels.flat())) {
    const labelled = ids.filter((_, i) => labels[i].includes(label));
    await writer.updateLabels(labelled, [label], false);
  }
}

function describeDuplicate({ property }: VertexKey, value: Value, isInGraph: boolean): string {
  const holder = isInGraph ? 'a vertex of the graph' : 'an earlier row';
  return `The ${property} ${showValue(value)} is a duplicate: ${holder} has it. The option upsert merges them`;
}
