const hubs = new WeakMap<AbortSignal, { readonly listeners: Set<() => void>; readonly fire: () => void }>();

/**
 * Listens to a signal until the result is called. A program may give one signal to any number of calls at once,
 * and Node warns of more than ten listeners, so all of ours share one.
 */
export function onAbort(signal: AbortSignal, listener: () => void): () => void {
  let hub = hubs.get(signal);
  if (!hub) {
    const listeners = new Set<() => void>();
    hubs.set(signal, (hub = { listeners, fire: () => listeners.forEach((each) => each()) }));
  }
  const { listeners, fire } = hub;
  if (listeners.size === 0) signal.addEventListener('abort', fire);
  listeners.add(listener);
  return () => {
    if (listeners.delete(listener) && listeners.size === 0) signal.removeEventListener('abort', fire);
  };
}
