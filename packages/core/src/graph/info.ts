import type { IndexInfo } from '../kernel/catalog/definitions.js';
import { listIndexes } from '../kernel/catalog/listings.js';
import type { Counts, Topic } from '../kernel/counts.js';
import type { GraphReader } from '../kernel/reader.js';
import type { StoreInfo } from '../storage/backend.js';
import { guard } from '../storage/failure.js';
import type { OpenStore } from '../transactions/open-store.js';

/** What a graph holds, and how it is stored. */
export interface GraphInfo extends StoreInfo {
  /** The name of the backend, such as `'sqlite'`. */
  backend: string;
  /** The number of vertices. */
  vertexCount: number;
  /** The number of edges. */
  edgeCount: number;
  /** How many vertices have each label. */
  vertexLabels: Record<string, number>;
  /** How many edges have each label. */
  edgeLabels: Record<string, number>;
  /** The keys that some vertex or edge has, in order. */
  propertyKeys: string[];
  /** The indexes, by name, with those that belong to constraints. */
  indexes: IndexInfo[];
  /** The read cache since the graph was opened. All is 0 for a backend that needs none. */
  cache: {
    /** How many reads of one item it has answered. */
    hits: number;
    /** How many it has had to pass on to the store. */
    misses: number;
    /** The bytes that it holds, as estimated. */
    size: number;
    /** The bytes that it may hold. */
    capacity: number;
  };
  /** The bytes that the data takes on disk. */
  fileSize: number;
  /** The bytes that the write-ahead log takes on disk. */
  logSize: number;
}

export async function infoOf({ backend, store, access }: OpenStore, reader: GraphReader): Promise<GraphInfo> {
  const { hits = 0, misses = 0, bytes = 0, capacity = 0 } = access.cache ?? {};
  const stored = await guard<StoreInfo>(() => store.info?.() ?? {});
  return {
    backend: backend.name,
    ...stored,
    fileSize: stored.fileSize ?? 0,
    logSize: stored.logSize ?? 0,
    vertexCount: reader.header.vertexCount,
    edgeCount: reader.header.edgeCount,
    vertexLabels: await countsOf(reader.counts, 'vertex'),
    edgeLabels: await countsOf(reader.counts, 'edge'),
    propertyKeys: [...(await reader.counts.all('key')).keys()],
    indexes: listIndexes(reader.catalog),
    cache: { hits, misses, size: Math.round(bytes), capacity },
  };
}

async function countsOf(counts: Counts, topic: Topic): Promise<Record<string, number>> {
  return Object.fromEntries(await counts.all(topic));
}
