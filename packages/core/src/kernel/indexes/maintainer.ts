import type { ElementKind } from '../../storage/contract.js';
import { batchesOf, partsOf } from '../../storage/cursors.js';
import { inBoundedBatches, RECORDS_AT_ONCE } from '../../storage/record-sizes.js';
import type { Changes } from '../changes.js';
import { typesWithEnds } from '../constraints/end-violations.js';
import { enforce, inspect, isTolerated } from '../constraints/inspect.js';
import { violationError } from '../constraints/violation.js';
import type { GraphWriter } from '../writer.js';
import type { PluginIndex, PropertyIndex } from './definition.js';
import { changesFor } from './index-changes.js';
import { kindOf } from './kinds.js';
import { describeDuplicateKey, IndexUpdater } from './update.js';

/**
 * Keeps the schema through one statement. Indexes follow each write at once. What a write breaks is only
 * noted, as a later one may mend it, and the end of the statement looks again at nothing but that.
 */
export class IndexMaintainer {
  readonly #writer: GraphWriter;
  /** By the stamp of the index. */
  readonly #updaters = new Map<number, IndexUpdater>();
  /** The stamps of the plug-ins' indexes that have been updated. */
  readonly #updated = new Set<number>();
  readonly #deferredChecks: Record<ElementKind, Set<number>> = { vertex: new Set(), edge: new Set() };
  /** Vertices that have lost a label, which an edge of theirs may need. */
  readonly #stripped = new Set<number>();

  constructor(writer: GraphWriter) {
    this.#writer = writer;
  }

  async follow(changes: Changes): Promise<void> {
    const { catalog } = this.#writer;
    if (changes.ids.length === 0) return;
    for (const index of catalog.ownIndexes) await this.#updateOwn(index, changes);
    for (const index of catalog.pluginIndexes) await this.#updatePluginIndex(index, changes);
    if (catalog.hasRules) await this.#deferChecks(changes);
  }

  /** Puts all that a new index covers into it, and fails at the first duplicate key. */
  async fill(index: PropertyIndex | PluginIndex): Promise<void> {
    const writer = this.#writer;
    const { kind } = index;
    if (!('label' in index)) this.#updated.add(index.stamp);
    for await (const ids of partsOf(writer.scanAny(kind, index.covers), RECORDS_AT_ONCE)) {
      const changes = { kind, ids, after: await writer.states(kind, ids) };
      if ('label' in index) {
        await this.#updateOwn(index, changes);
        await this.#refuseDuplicateKeys(index);
      } else {
        await this.#updatePluginIndex(index, changes);
      }
      await writer.cancellation.pause();
    }
  }

  /** Those of some elements that would fail the statement now, and why. Of a duplicate key, it is the later one. */
  async violations(kind: ElementKind, ids: readonly number[]): Promise<Map<number, string>> {
    const writer = this.#writer;
    const found = new Map<number, string>();
    let asked: Set<number> | undefined;
    const isAsked = (id: number): boolean => (asked ??= new Set(ids)).has(id);
    for (const index of writer.catalog.ownIndexes) {
      for (const duplicateKey of index.kind === kind ? this.#updaterOf(index).duplicateKeys.values() : []) {
        const id = duplicateKey.findLast(isAsked);
        if (id !== undefined) found.set(id, await describeDuplicateKey(writer, index, duplicateKey));
      }
    }
    const deferredChecks = [...this.#deferredChecks[kind]].filter(isAsked);
    for await (const part of inBoundedBatches(writer.view, kind, deferredChecks)) {
      for (const violation of await inspect(writer, kind, part, await writer.states(kind, part))) {
        if (!isTolerated(writer, violation)) found.set(violation.id, violation.message);
      }
    }
    return found;
  }

  /** Throws if the statement has left anything broken. */
  async finish(): Promise<void> {
    const writer = this.#writer;
    for (const index of writer.catalog.ownIndexes) await this.#refuseDuplicateKeys(index);
    await this.#deferEdgesOfStripped();
    for (const kind of ['vertex', 'edge'] as const) {
      if (this.#deferredChecks[kind].size === 0) continue;
      for await (const ids of inBoundedBatches(writer.view, kind, [...this.#deferredChecks[kind]])) {
        enforce(writer, await inspect(writer, kind, ids, await writer.states(kind, ids)));
        await writer.cancellation.pause();
      }
    }
    for (const index of writer.catalog.pluginIndexes) {
      if (this.#updated.has(index.stamp))
        await (await kindOf(writer.indexKinds, index)).endStatement?.(writer, index);
    }
  }

  async #updateOwn(index: PropertyIndex, changes: Changes): Promise<void> {
    const own = changesFor(index, changes);
    if (own.length > 0) await this.#updaterOf(index).update(this.#writer, own);
  }

  async #updatePluginIndex(index: PluginIndex, changes: Changes): Promise<void> {
    const kind = await kindOf(this.#writer.indexKinds, index);
    const own = changesFor(index, changes);
    if (own.length === 0) return;
    this.#updated.add(index.stamp);
    await kind.update(this.#writer, index, own);
  }

  #updaterOf(index: PropertyIndex): IndexUpdater {
    const updater = this.#updaters.get(index.stamp) ?? new IndexUpdater(index);
    this.#updaters.set(index.stamp, updater);
    return updater;
  }

  async #refuseDuplicateKeys(index: PropertyIndex): Promise<void> {
    const [ids] = this.#updaters.get(index.stamp)?.duplicateKeys.values() ?? [];
    if (ids) throw violationError(await describeDuplicateKey(this.#writer, index, ids));
  }

  async #deferChecks({ kind, ids, before, after }: Changes): Promise<void> {
    const deferredChecks = this.#deferredChecks[kind];
    const wereDeferred = deferredChecks.size > 0 && ids.filter((id) => deferredChecks.delete(id)).length > 0;
    if (!after) return;
    const isRelabelled = before !== undefined && before.labels !== after.labels;
    const withLinks = wereDeferred || (kind === 'edge' ? !before : isRelabelled);
    for (const { id } of await inspect(this.#writer, kind, ids, after, withLinks)) deferredChecks.add(id);
    if (!isRelabelled) return;
    ids.forEach((id, i) => {
      if (after.labels[i].length < before.labels[i].length) this.#stripped.add(id);
    });
  }

  async #deferEdgesOfStripped(): Promise<void> {
    const writer = this.#writer;
    if (this.#stripped.size === 0) return;
    const labels = typesWithEnds(writer.catalog).map(({ label }) => label);
    if (labels.length === 0) return;
    for await (const { runs } of batchesOf(writer.neighbors([...this.#stripped], 'both', labels))) {
      const all = runs.flatMap(({ edges }) => edges);
      for await (const ids of inBoundedBatches(writer.view, 'edge', all)) {
        for (const { id } of await inspect(writer, 'edge', ids, await writer.states('edge', ids))) {
          this.#deferredChecks.edge.add(id);
        }
        await writer.cancellation.pause();
      }
    }
  }
}
