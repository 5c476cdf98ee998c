import type { ElementKind } from '../../storage/contract.js';
import { batchesOf, inBatches } from '../../storage/cursors.js';
import type { Changes } from '../changes.js';
import { typesWithEnds } from '../constraints/end-violations.js';
import { enforce, inspect, isTolerated } from '../constraints/inspect.js';
import { violation } from '../constraints/violation.js';
import type { GraphWriter } from '../writer.js';
import type { PluginIndex, PropertyIndex } from './definition.js';
import { changesFor } from './index-changes.js';
import { kindOf } from './kinds.js';
import { describeClash, IndexUpdater } from './update.js';

/**
 * Keeps the schema through one statement. Indexes follow each write at once. What a write breaks is only
 * noted, as a later one may mend it, and the end of the statement looks again at nothing but that.
 */
export class Upkeep {
  readonly #writer: GraphWriter;
  /** By the stamp of the index. */
  readonly #updaters = new Map<number, IndexUpdater>();
  /** The stamps of the plug-ins' indexes that have been updated. */
  readonly #updated = new Set<number>();
  readonly #suspects: Record<ElementKind, Set<number>> = { vertex: new Set(), edge: new Set() };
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
    if (catalog.hasRules) await this.#noteSuspects(changes);
  }

  /** Puts all that a new index covers into it, and fails at the first clash. */
  async fill(index: PropertyIndex | PluginIndex): Promise<void> {
    const writer = this.#writer;
    const { kind } = index;
    if (!('label' in index)) this.#updated.add(index.stamp);
    for await (const ids of batchesOf(writer.scanAny(kind, index.covers))) {
      const changes = { kind, ids, after: await writer.states(kind, ids) };
      if ('label' in index) {
        await this.#updateOwn(index, changes);
        await this.#refuseClashes(index);
      } else {
        await this.#updatePluginIndex(index, changes);
      }
      await writer.watch.pause();
    }
  }

  /** Those of some elements that would fail the statement now, and why. Of a clash, it is the later one. */
  async breaches(kind: ElementKind, ids: readonly number[]): Promise<Map<number, string>> {
    const writer = this.#writer;
    const found = new Map<number, string>();
    let asked: Set<number> | undefined;
    const isAsked = (id: number): boolean => (asked ??= new Set(ids)).has(id);
    for (const index of writer.catalog.ownIndexes) {
      for (const clash of index.kind === kind ? this.#updaterOf(index).clashes.values() : []) {
        const id = clash.findLast(isAsked);
        if (id !== undefined) found.set(id, await describeClash(writer, index, clash));
      }
    }
    const suspects = [...this.#suspects[kind]].filter(isAsked);
    if (suspects.length === 0) return found;
    for (const breach of await inspect(writer, kind, suspects, await writer.states(kind, suspects))) {
      if (!isTolerated(writer, breach)) found.set(breach.id, breach.message);
    }
    return found;
  }

  /** Throws if the statement has left anything broken. */
  async finish(): Promise<void> {
    const writer = this.#writer;
    for (const index of writer.catalog.ownIndexes) await this.#refuseClashes(index);
    await this.#suspectEdgesOfStripped();
    for (const kind of ['vertex', 'edge'] as const) {
      for (const ids of inBatches([...this.#suspects[kind]])) {
        enforce(writer, await inspect(writer, kind, ids, await writer.states(kind, ids)));
        await writer.watch.pause();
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

  async #refuseClashes(index: PropertyIndex): Promise<void> {
    const [ids] = this.#updaters.get(index.stamp)?.clashes.values() ?? [];
    if (ids) throw violation(await describeClash(this.#writer, index, ids));
  }

  async #noteSuspects({ kind, ids, before, after }: Changes): Promise<void> {
    const suspects = this.#suspects[kind];
    const wereSuspects = suspects.size > 0 && ids.filter((id) => suspects.delete(id)).length > 0;
    if (!after) return;
    const isRelabelled = before !== undefined && before.labels !== after.labels;
    const withLinks = wereSuspects || (kind === 'edge' ? !before : isRelabelled);
    for (const { id } of await inspect(this.#writer, kind, ids, after, withLinks)) suspects.add(id);
    if (!isRelabelled) return;
    ids.forEach((id, i) => {
      if (after.labels[i].length < before.labels[i].length) this.#stripped.add(id);
    });
  }

  async #suspectEdgesOfStripped(): Promise<void> {
    const writer = this.#writer;
    if (this.#stripped.size === 0) return;
    const labels = typesWithEnds(writer.catalog).map(({ label }) => label);
    if (labels.length === 0) return;
    for await (const { runs } of batchesOf(writer.neighbors([...this.#stripped], 'both', labels))) {
      const ids = runs.flatMap(({ edges }) => edges);
      for (const { id } of await inspect(writer, 'edge', ids, await writer.states('edge', ids))) {
        this.#suspects.edge.add(id);
      }
      await writer.watch.pause();
    }
  }
}
