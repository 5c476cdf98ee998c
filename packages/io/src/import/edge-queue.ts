import { type NewEdges, recordToMap } from '@edgewise/core/internal';
import type { PropertyRecord } from '@edgewise/core/storage';
import { describeMiss, findEnds } from './find-ends.js';
import { type IdMap, type Key, NONE, SEVERAL } from './id-map.js';
import { type EndReference, ID_PROPERTY, type Tiers } from './key-spaces.js';
import type { Queue, QueueContext } from './queue.js';
import { AMBIGUOUS_EDGE, matchEdges, pick, pickEdges, upsertEdges } from './upsert-edges.js';
import { prepareUndo, rejectViolations } from './violations.js';

/** The label of an edge for which a file gives none. */
export const DEFAULT_EDGE_LABEL = 'RELATED';

const SIDES = ['source', 'target'] as const;

type BySide<T> = Record<(typeof SIDES)[number], T>;

/** One end of the edges of a file. */
export interface EdgeEnd {
  readonly reference: EndReference;
  /** For messages, counted from 1. */
  readonly column?: number;
}

interface EdgeRows extends BySide<Key[]> {
  readonly lines: number[];
  readonly labels: string[];
  readonly records: PropertyRecord[];
}

/** Edges that wait to be written. The vertices at their ends must have been queued before them. */
export class EdgeQueue implements Queue {
  readonly kind = 'edge';
  /** The vertices that were made for keys that had none. */
  verticesCreated = 0;
  readonly #ends: BySide<EdgeEnd>;
  readonly #createsVertices: boolean;
  #tiers: BySide<Tiers> | undefined;
  #rows = noRows();

  constructor(ends: BySide<EdgeEnd>, createsVertices = false) {
    this.#ends = ends;
    this.#createsVertices = createsVertices;
  }

  get size(): number {
    return this.#rows.lines.length;
  }

  add(line: number, label: string, source: Key, target: Key, record: PropertyRecord): void {
    const rows = this.#rows;
    rows.lines.push(line);
    rows.labels.push(label);
    rows.source.push(source);
    rows.target.push(target);
    rows.records.push(record);
  }

  async write(context: QueueContext): Promise<number> {
    const rows = this.#rows;
    this.#rows = noRows();
    if (rows.lines.length === 0) return 0;
    const { writer, spaces } = context;
    const tiers = (this.#tiers ??= {
      source: await spaces.tiersFor(writer, this.#ends.source.reference),
      target: await spaces.tiersFor(writer, this.#ends.target.reference),
    });
    const ids = {
      source: await findEnds(writer, tiers.source, rows.source),
      target: await findEnds(writer, tiers.target, rows.target),
    };
    if (this.#createsVertices) await this.#createVertices(context, rows, ids);

    const edges = { labels: rows.labels, sources: ids.source, targets: ids.target };
    if (ids.source.every(isId) && ids.target.every(isId)) return write(context, edges, rows);
    const good = [...rows.lines.keys()].filter((row) => {
      const side = SIDES.find((name) => !isId(ids[name][row]));
      if (!side) return true;
      context.reject({
        code: ids[side][row] === NONE ? 'VERTEX_NOT_FOUND' : 'AMBIGUOUS_KEY',
        message: describeMiss(
          side,
          tiers[side],
          rows[side][row],
          ids[side][row],
          this.#ends[side].column !== undefined,
        ),
        line: rows.lines[row],
        column: this.#ends[side].column,
      });
      return false;
    });
    const kept = { lines: pick(rows.lines, good), records: pick(rows.records, good) };
    return write(context, pickEdges(edges, good), kept);
  }

  async #createVertices(context: QueueContext, rows: EdgeRows, ids: BySide<number[]>): Promise<void> {
    const { writer } = context;
    const homes = {
      source: await this.#home(context, 'source'),
      target: await this.#home(context, 'target'),
    };
    const labels: (readonly string[])[] = [];
    const records: PropertyRecord[] = [];
    for (let row = 0; row < rows.lines.length; row++) {
      for (const side of SIDES) {
        if (ids[side][row] !== NONE) continue;
        const home = homes[side];
        const key = rows[side][row];
        if (home.ids.find(key) === NONE) {
          home.ids.set(key, writer.header.nextVertexId + records.length);
          labels.push(home.labels);
          records.push({ keys: home.keys, values: [key] });
        }
        ids[side][row] = home.ids.find(key);
      }
    }
    this.verticesCreated += (await writer.addVertices(labels, records)).length;
  }

  /** What the vertices that are made for one end are like, and where they are remembered. */
  async #home({ writer, spaces }: QueueContext, side: keyof BySide<unknown>): Promise<Home> {
    const { reference } = this.#ends[side];
    const places = this.#tiers?.[side][0] ?? [];
    const only = places.length === 1 ? places[0] : undefined;
    const named = reference.kind === 'key' ? reference : undefined;
    const label = named?.label ?? only?.label ?? named?.hint;
    const property = named?.property ?? only?.property ?? ID_PROPERTY;
    const group = reference.kind === 'own' ? reference.group : '';
    const { ids } = await spaces.spaceFor(
      writer,
      label === undefined ? { kind: 'own', group, property } : { kind: 'label', label, property },
    );
    return { ids, labels: label === undefined ? [] : [label], keys: [property] };
  }
}

interface Home {
  readonly ids: IdMap;
  readonly labels: readonly string[];
  readonly keys: readonly string[];
}

async function write(
  context: QueueContext,
  edges: NewEdges,
  { lines, records }: Pick<EdgeRows, 'lines' | 'records'>,
): Promise<number> {
  const { writer } = context;
  const matches = context.upsert ? await matchEdges(writer, edges) : undefined;
  const undo = await prepareUndo(context, 'edge', matches);
  const ids = await (matches
    ? upsertEdges(writer, edges, records.map(recordToMap), matches)
    : writer.addEdges(edges, records));
  const ambiguous = matches ? lines.filter((_, row) => matches[row] === SEVERAL) : [];
  for (const line of ambiguous) context.reject({ code: 'AMBIGUOUS_MATCH', message: AMBIGUOUS_EDGE, line });
  const broken = await rejectViolations(context, 'edge', { ids, lines }, undo);
  return ids.length - ambiguous.length - broken.length;
}

function isId(id: number): boolean {
  return id >= 0;
}

function noRows(): EdgeRows {
  return { lines: [], labels: [], source: [], target: [], records: [] };
}
