import {
  compareStrings,
  type EdgeDirection,
  type EdgeEnds,
  type ElementKind,
  encodeProperties,
  type GraphStorage,
  inBatches,
  type KeyRange,
  MAX_KEY_LENGTH,
  type PropertyRecord,
  toBinaryString,
  type Value,
} from '@edgewise/core/storage';
import { assertSameItems, excerpt } from './assertions.js';
import { entryRows, idRows, neighborRows, rowsOf } from './cursor-rows.js';
import type { EntryRow, Mentioned, Model } from './model.js';
import { bytes, frozen } from './rows.js';

export const ALL_KEYS: KeyRange = { from: bytes(''), to: bytes('\xff'.repeat(MAX_KEY_LENGTH + 1)) };

/** A view of the backend, beside the model of what it must show. Each `verify…` compares the two. */
export class Reader<View extends GraphStorage = GraphStorage> {
  readonly view: View;
  model: Model;
  protected readonly mentioned: Mentioned;
  #isOpen = true;

  constructor(view: View, model: Model, mentioned: Mentioned) {
    this.view = view;
    this.model = model;
    this.mentioned = mentioned;
  }

  /** Asks every method about everything that the case has mentioned. */
  async verify(): Promise<void> {
    const { ids, labels, entryKeys } = this.mentioned;
    for (const kind of ['vertex', 'edge'] as const) {
      for (const label of [undefined, ...labels[kind]]) await this.verifyScan(kind, label);
      for (const batch of inBatches([...ids[kind]])) await this.verifyElements(kind, batch);
    }
    const edgeLabels = [...labels.edge].sort(compareStrings);
    for (const batch of inBatches([...ids.vertex])) {
      for (const filter of [undefined, edgeLabels, ...edgeLabels.map((label) => [label])]) {
        await this.verifyNeighbors(batch, filter);
      }
    }
    for (const batch of inBatches(Array.from(entryKeys, bytes))) await this.verifyEntries(batch);
    await this.verifyRanges([ALL_KEYS]);
  }

  async verifyScan(kind: ElementKind, label?: string): Promise<void> {
    const found = await rowsOf(this.view.scan(kind, label), idRows);
    assertSameItems(call('scan', kind, label), found, this.model.scan(kind, label));
  }

  async verifyElements(kind: ElementKind, ids: readonly number[]): Promise<void> {
    const { view, model } = this;
    frozen(ids);
    if (kind === 'vertex') {
      const labels = ids.map((id) => model.vertices.get(id)?.labels);
      assertSameItems(call('vertexLabels', ids), await view.vertexLabels(ids), labels);
    } else {
      const ends = ids.map((id) => model.edges.get(id));
      assertSameItems(call('edgeEnds', ids), await view.edgeEnds(ids), ends, showEnds);
    }
    const records = ids.map((id) => model.elements(kind).get(id)?.properties);
    assertSameItems(call('properties', kind, ids), await view.properties(kind, ids), records, showRecord);
    if (!view.property) return;
    for (const key of this.mentioned.propertyKeys[kind]) {
      const values = records.map((record) => record?.values[record.keys.indexOf(key)] ?? null);
      assertSameItems(
        call('property', kind, ids, key),
        await view.property(kind, ids, key),
        values,
        showValue,
      );
    }
  }

  async verifyNeighbors(ids: readonly number[], labels?: readonly string[]): Promise<void> {
    frozen([ids, labels]);
    for (const direction of ['out', 'in'] satisfies EdgeDirection[]) {
      const expected = this.model.neighbors(ids, direction, labels);
      const found = await rowsOf(this.view.neighbors(ids, direction, labels), neighborRows);
      assertSameItems(
        `${call('neighbors', ids, direction, labels)}, as [input, label, other, edge],`,
        found,
        expected,
      );
      if (!this.view.degrees) continue;
      const degrees = ids.map(() => 0);
      for (const [input] of expected) degrees[input]++;
      assertSameItems(
        call('degrees', ids, direction, labels),
        await this.view.degrees(ids, direction, labels),
        degrees,
      );
    }
  }

  async verifyEntries(keys: readonly Uint8Array[]): Promise<void> {
    const names = keys.map(toBinaryString);
    const expected = names.map((name) => this.model.entries.get(name));
    assertSameItems(call('entries', names), await this.view.entries(frozen(keys)), expected, showBytes);
  }

  async verifyRanges(ranges: readonly KeyRange[]): Promise<void> {
    const names = ranges.map(({ from, to }) => [from, to].map(toBinaryString));
    for (const reverse of [false, true]) {
      const expected = this.model.scanEntries(ranges, reverse);
      const found = await rowsOf(this.view.scanEntries(frozen(ranges), reverse), entryRows);
      assertSameItems(call('scanEntries', names, reverse), found, expected, showEntry);
    }
  }

  async close(): Promise<void> {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    await this.view.close();
  }
}

function call(method: string, ...args: unknown[]): string {
  const shown = args.filter((arg) => arg !== undefined).map((arg) => excerpt(JSON.stringify(arg)));
  return `${method}(${shown.join(', ')})`;
}

function showEnds(ends: EdgeEnds | undefined): string {
  return ends ? JSON.stringify([ends.source, ends.label, ends.target]) : String(ends);
}

/** The stored form tells all values apart, and keeps the order of keys. */
function showRecord(record: PropertyRecord | undefined): string {
  return record ? encodeProperties(record) : String(record);
}

function showValue(value: Value | undefined): string {
  return value === undefined ? 'undefined' : encodeProperties({ keys: ['value'], values: [value] });
}

function showBytes(value: Uint8Array | undefined): string {
  if (!(value instanceof Uint8Array)) return String(value);
  return `0x${Buffer.from(value.buffer, value.byteOffset, value.length).toString('hex')}`;
}

function showEntry([input, key, value]: EntryRow): string {
  return `range ${input}: ${showBytes(key)} = ${showBytes(value)}`;
}
