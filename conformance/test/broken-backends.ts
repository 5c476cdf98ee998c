import { float } from '@edgewise/core';
import {
  type Backend,
  batchesOf,
  type Cursor,
  cursorOf,
  type GraphStorage,
  type GraphStorageMut,
  type PropertyRecord,
  type Store,
  type Value,
} from '@edgewise/core/storage';
import { mapBackend } from '../examples/map-backend.js';

/** An object that is like another but for some members. */
function overriding<T extends object>(original: T, changes: Partial<T>): T {
  return new Proxy(original, {
    get(target, key) {
      if (Object.hasOwn(changes, key)) return changes[key];
      return typeof target[key] === 'function' ? target[key].bind(target) : target[key];
    },
  });
}

function withStore(change: (store: Store) => Partial<Store>, backend = mapBackend()): Backend {
  return overriding(backend, {
    async open(options) {
      const store = await backend.open(options);
      return overriding(store, change(store));
    },
  });
}

function withWrites(change: (view: GraphStorageMut) => Partial<GraphStorageMut>): Backend {
  return withStore((store) => ({
    async write(options) {
      const view = await store.write(options);
      return overriding(view, change(view));
    },
  }));
}

function withReads(change: (view: GraphStorage) => Partial<GraphStorage>): Backend {
  return withStore((store) => ({
    async read() {
      const view = await store.read();
      return overriding(view, change(view));
    },
  }));
}

function withValues(change: (value: Value) => Value): Backend {
  const changed = (record?: PropertyRecord) => record && { ...record, values: record.values.map(change) };
  return withReads((view) => ({
    properties: async (kind, ids) => (await view.properties(kind, ids)).map(changed),
  }));
}

function withLabels(change: (labels: readonly string[]) => readonly string[]): Backend {
  return withWrites((view) => ({
    addVertices: (ids, labels, properties) => view.addVertices(ids, labels.map(change), properties),
  }));
}

function rebatched<Batch>(cursor: Cursor<Batch>, change: (batches: Batch[]) => Batch[]): Cursor<Batch> {
  return cursorOf(
    (async function* () {
      const batches: Batch[] = [];
      for await (const batch of batchesOf(cursor)) batches.push(batch);
      yield* change(batches);
    })(),
  );
}

/** Hands every opener the same store, and so keeps the graph, but has no lock of any kind. */
function unlocked(shared: boolean): Backend {
  let store;
  return {
    name: 'unlocked',
    capabilities: { persistent: true, shared },
    open: (options) => (store ??= mapBackend().open(options)),
  };
}

const WRITE = { durability: 'off' } as const;

/** Each fault, with the start of the name of a test that must catch it, and a backend that has it. */
export const BROKEN_BACKENDS: [fault: string, caughtBy: string, backend: () => Backend][] = [
  [
    'a leaking rollback',
    'closing without a commit',
    () => withWrites((view) => ({ close: () => view.commit() })),
  ],
  [
    'a stale snapshot',
    'old and new readers take turns, and each',
    () =>
      withStore((store) => {
        let first;
        return { read: () => (first ??= store.read()) };
      }),
  ],
  [
    'a snapshot that is taken at the first read',
    'a view is fixed when it is opened',
    () =>
      withStore((store) => ({
        read() {
          let view;
          const late = (_, key) => (view ??= store.read())[key]?.bind(view);
          return new Proxy(
            {},
            { get: (_, key) => (key === 'then' ? undefined : late(_, key)) },
          ) as GraphStorage;
        },
      })),
  ],
  [
    'a reader that sees uncommitted writes',
    'a reader neither waits',
    () =>
      withStore((store) => {
        let latest;
        return { write: () => (latest = store.write(WRITE)), read: () => latest ?? store.read() };
      }),
  ],
  [
    'an edge that dangles in the adjacency after its removal',
    'what is removed leaves no trace',
    () =>
      withStore((store) => {
        let beforeRemoval;
        return {
          async write() {
            const view = await store.write(WRITE);
            return overriding(view, {
              removeEdges(edges) {
                beforeRemoval ??= store.read();
                return view.removeEdges(edges);
              },
              neighbors: (...args) => (beforeRemoval ?? view).neighbors(...args),
            });
          },
        };
      }),
  ],
  [
    'a lost savepoint',
    'rolling back to a savepoint',
    () => withWrites((view) => ({ rollbackToSavepoint: () => view.releaseSavepoint() })),
  ],
  [
    'a rounded 64-bit integer',
    '64-bit integers',
    () => withValues((value) => (typeof value === 'bigint' ? BigInt(Number(value)) : value)),
  ],
  [
    'a float that turns into an integer',
    'whole floats',
    () => withValues((value) => (value instanceof float(0).constructor ? Number(value) : value)),
  ],
  ['a zero that loses its sign', 'floats come back', () => withValues((value) => (value === 0 ? 0 : value))],
  [
    'a label that ends at NUL',
    'labels and keys may be empty and NUL',
    () => withLabels((labels) => labels.map((label) => label.split('\0')[0])),
  ],
  [
    'a label that is cut at 4,096 characters',
    'labels and keys may be long',
    () => withLabels((labels) => labels.map((label) => label.slice(0, 4096))),
  ],
  ['sorted labels', 'what is added can be read', () => withLabels((labels) => labels.toSorted())],
  [
    'labels in UTF-16 order',
    'labels are ordered by code point',
    () =>
      withReads((view) => ({
        neighbors: (...args) =>
          rebatched(view.neighbors(...args), (batches) =>
            batches.map(({ inputs, runs }) => {
              const pairs = runs.map((run, i) => ({ run, input: inputs[i] }));
              pairs.sort((a, b) => a.input - b.input || (a.run.label < b.run.label ? -1 : 1));
              return { inputs, runs: pairs.map(({ run }) => run) };
            }),
          ),
      })),
  ],
  [
    'ids of 32 bits',
    'ids reach from 0',
    () =>
      withReads((view) => ({
        vertexLabels: (ids) => view.vertexLabels(ids.map((id) => id >>> 0)),
      })),
  ],
  [
    'an oversize batch',
    'nothing is lost or repeated',
    () =>
      withReads((view) => ({
        scan: (...args) =>
          rebatched(view.scan(...args), (batches) => (batches.length ? [batches.flat()] : [])),
      })),
  ],
  [
    'an empty batch',
    'a new store is empty',
    () =>
      withReads((view) => ({
        scan: (...args) => rebatched(view.scan(...args), (batches) => [...batches, []]),
      })),
  ],
  [
    'a supernode that ends after one batch',
    'a supernode with more edges',
    () =>
      withReads((view) => ({
        neighbors: (...args) => rebatched(view.neighbors(...args), (batches) => batches.slice(0, 1)),
      })),
  ],
  [
    'a range that includes its end',
    'keys and ranges may be',
    () =>
      withReads((view) => ({
        scanEntries: (ranges, reverse) =>
          view.scanEntries(
            ranges.map(({ from, to }) => ({ from, to: Uint8Array.of(...to, 0) })),
            reverse,
          ),
      })),
  ],
  [
    'an empty value that counts as none',
    'a key may have MAX_KEY_LENGTH',
    () =>
      withWrites((view) => ({
        setEntries: (keys, values) =>
          view.setEntries(
            keys,
            values.map((value) => (value?.length ? value : null)),
          ),
      })),
  ],
  [
    'a wrong shortcut for degrees',
    'a self-loop and a parallel edge',
    () => withReads(() => ({ degrees: (ids) => ids.map(() => 0) })),
  ],
  [
    'a result that is reused for the next call',
    'results that were given out',
    () => {
      const shared = [];
      return withWrites((view) => ({
        vertexLabels: async (ids) => Object.assign(shared, { length: 0 }, await view.vertexLabels(ids)),
      }));
    },
  ],
  [
    'a large transaction that commits itself',
    'it is undone by closing',
    () =>
      withWrites((view) => {
        let size = 0;
        return {
          async addVertices(ids, labels, properties) {
            await view.addVertices(ids, labels, properties);
            for (const { values } of properties) size += String(values[0]).length;
            if (size > 32 * 2 ** 20) await view.commit();
          },
        };
      }),
  ],
  [
    'a graph that is lost on reopening',
    'every commit is there after reopening',
    () => ({ ...mapBackend(), capabilities: { persistent: true, shared: false } }),
  ],
  ['no lock against a second opener', 'a second opener gets LOCKED', () => unlocked(false)],
  ['two writers at once', 'a writer waits for that of another store', () => unlocked(true)],
];
