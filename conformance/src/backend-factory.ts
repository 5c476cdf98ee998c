import type { Backend, MaybePromise } from '@edgewise/core/storage';

/**
 * Gives a backend for a fresh, empty place at each call. A suite may open it many times, and drops it
 * afterwards.
 */
export type BackendFactory = () => MaybePromise<Backend>;

/** Deletes what a suite has left in a place. */
export async function discard(backend: Backend): Promise<void> {
  if (backend.capabilities.persistent && (await backend.exists?.())) await backend.drop?.();
}
