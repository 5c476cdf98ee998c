import type { GraphReader, PluginIndex } from '@edgewise/core/internal';
import { inBatches } from '@edgewise/core/storage';
import { Hnsw } from './hnsw.js';
import { settingsOf } from './settings.js';
import { readImage, readLog, readState, type State } from './stored.js';
import { loadUsearch } from './usearch.js';
import { readVectors } from './vectors.js';

/** One for the present, and one for snapshots from before it was built. */
const MAX_FOR_AN_INDEX = 2;

/** The HNSW graphs that are in memory for one graph's indexes. */
export class IndexCache {
  /** By the stamp of the index, the latest first. */
  readonly #graphs = new Map<number, readonly Hnsw[]>();
  /** By the checksum of the image, so that searches that start together load it once. */
  readonly #loading = new Map<number, Promise<Hnsw | undefined>>();
  readonly #lastStates = new WeakMap<PluginIndex, { version: number | undefined; state: State }>();
  /** The checksum of the last image that could not be loaded. */
  #unusable: number | undefined;

  /** The state of an index. Searches of one commit read it once. */
  async state(reader: GraphReader, index: PluginIndex): Promise<State> {
    const { version } = reader;
    const last = this.#lastStates.get(index);
    if (version !== undefined && last?.version === version) return last.state;
    const state = await readState(reader, index);
    this.#lastStates.set(index, { version, state });
    return state;
  }

  /** Keeps a graph, and lets go of those of indexes that have been dropped. */
  keep({ catalog }: GraphReader, index: PluginIndex, hnsw: Hnsw): void {
    for (const stamp of this.#graphs.keys()) {
      if (!catalog.pluginIndexes.some((other) => other.stamp === stamp)) this.#graphs.delete(stamp);
    }
    const others = this.#graphs.get(index.stamp)?.filter((other) => other !== hnsw) ?? [];
    this.#graphs.set(index.stamp, [hnsw, ...others].slice(0, MAX_FOR_AN_INDEX));
  }

  has(index: PluginIndex): boolean {
    return this.#graphs.has(index.stamp);
  }

  /** A graph that has all vectors of a state, if one is in memory or can be loaded. */
  async find(reader: GraphReader, index: PluginIndex, state: State): Promise<Hnsw | undefined> {
    if (state.sections.length === 0) return undefined;
    const at = (stamp: number): Hnsw | undefined =>
      this.#graphs.get(index.stamp)?.find((graph) => graph.hasState(stamp));
    let hnsw = at(state.stamp);
    if (hnsw || state.checksum === this.#unusable || !(await loadUsearch())) return hnsw;

    const changed = new Set<number>();
    for await (const { stamp, ids } of readLog(reader, index, state)) {
      for (const id of ids) changed.add(id);
      if ((hnsw = at(stamp))) break;
    }
    hnsw ??= await this.#loadOnce(reader, index, state);
    if (!hnsw) return undefined;
    for (const ids of inBatches([...changed])) {
      for (const [i, vector] of (await readVectors(reader, index, ids)).entries())
        if (vector) hnsw.add(ids[i], vector);
    }
    hnsw.addState(state.stamp);
    this.keep(reader, index, hnsw);
    return hnsw;
  }

  #loadOnce(reader: GraphReader, index: PluginIndex, state: State): Promise<Hnsw | undefined> {
    const others = this.#loading.get(state.checksum);
    // That search may be stopped, which is no reason for this one to fail.
    if (others) return others.catch(() => this.#loadOnce(reader, index, state));
    const loading = this.#load(reader, index, state).finally(() => this.#loading.delete(state.checksum));
    this.#loading.set(state.checksum, loading);
    return loading;
  }

  async #load(reader: GraphReader, index: PluginIndex, state: State): Promise<Hnsw | undefined> {
    const usearch = await loadUsearch();
    const image = usearch && (await readImage(reader, index, state, usearch));
    // With a damaged image, or no room for a temporary file, a scan still gives the right answers.
    const hnsw = image && (await Hnsw.load(usearch, settingsOf(index), image).catch(() => undefined));
    if (!hnsw) this.#unusable = state.checksum;
    return hnsw;
  }
}
