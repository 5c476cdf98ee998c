export const MAX_TIMER_MS = 2 ** 31 - 1;

/**
 * Calls `expire` after some milliseconds, unless the result is called. An answer that has come in while the
 * thread was blocked is read first.
 */
export function setDeadline(milliseconds: number, expire: () => void): () => void {
  let immediate: NodeJS.Immediate | undefined;
  const timer = setTimeout(() => (immediate = setImmediate(expire)), Math.min(milliseconds, MAX_TIMER_MS));
  return () => {
    clearTimeout(timer);
    clearImmediate(immediate);
  };
}
