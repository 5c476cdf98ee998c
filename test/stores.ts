import {
  type Backend,
  batchesOf,
  type GraphStorage,
  type GraphStorageMut,
  type StoreOptions,
} from '@edgewise/core/storage';
import { onTestFinished } from 'vitest';

export const OPTIONS: StoreOptions = {
  readOnly: false,
  create: true,
  migrate: true,
  lockTimeout: 5000,
  archive: false,
};
export const READ_ONLY = { readOnly: true, create: false };

/** Opens a store that is closed when the test ends, unless the test does so. */
export async function openStore(backend: Backend, options: Partial<StoreOptions> = {}) {
  const store = await backend.open({ ...OPTIONS, ...options });
  onTestFinished(() => store.close());
  return store;
}

/** Opens a backend, commits some writes, and closes it. */
export async function commitTo(backend: Backend, work: (writer: GraphStorageMut) => unknown, options = {}) {
  const store = await backend.open({ ...OPTIONS, ...options });
  const writer = await store.write({ durability: 'off' });
  try {
    await work(writer);
    await writer.commit();
  } finally {
    await writer.close();
    await store.close();
  }
}

export const addVertex =
  (id: number, name = 'Ada') =>
  (writer: GraphStorageMut) =>
    writer.addVertices([id], [['Person']], [{ keys: ['name'], values: [name] }]);

export async function vertexIds(view: GraphStorage) {
  const ids: number[] = [];
  for await (const batch of batchesOf(view.scan('vertex'))) ids.push(...batch);
  return ids;
}

export async function vertexIdsIn(backend: Backend) {
  const store = await backend.open({ ...OPTIONS, ...READ_ONLY });
  const view = await store.read();
  try {
    return await vertexIds(view);
  } finally {
    await view.close();
    await store.close();
  }
}
