import { closeQuietly } from '../runtime/maybe-promise.js';
import { BackendView } from './backend-view.js';
import { BackendWrites } from './backend-writes.js';
import type { Store } from './backend.js';
import { HEADER_KEY, KEYSPACE_FORMAT } from './commit-header.js';
import { guard } from './failure.js';
import { MIGRATIONS } from './migrations.js';
import { OpenCursors } from './open-cursors.js';

/** Brings the keyspace to the latest format, in one transaction. */
export async function migrateKeyspace(store: Store): Promise<void> {
  const storage = await guard(() => store.write({ durability: 'full' }));
  const cursors = new OpenCursors();
  const view = cursors.track(new BackendView(storage));
  const writes = new BackendWrites(storage, undefined, () => cursors.detachAll());
  try {
    const [before] = await view.entries([HEADER_KEY]);
    // Another process may have been faster.
    if (!before || before[0] >= KEYSPACE_FORMAT) return;
    for (const migration of MIGRATIONS.slice(before[0] - 1)) await migration(view, writes);
    const [after = before] = await view.entries([HEADER_KEY]);
    await writes.setEntries([HEADER_KEY], [Uint8Array.of(KEYSPACE_FORMAT, ...after.subarray(1))]);
    await writes.commit();
  } finally {
    await closeQuietly(view);
  }
}
