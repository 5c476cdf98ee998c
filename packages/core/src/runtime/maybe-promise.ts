/** A result that is there at once, or a promise of it. A backend gives whichever it has. */
export type MaybePromise<T> = T | Promise<T>;

/** Goes on at once if the value is there, so that a path on which nothing waits makes no promise. */
export function andThen<T, U>(value: MaybePromise<T>, next: (value: T) => MaybePromise<U>): MaybePromise<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Maps items one after the other, and waits only where it must. */
export function mapSequentially<T, U>(
  items: readonly T[],
  map: (item: T) => MaybePromise<U>,
): MaybePromise<U[]> {
  const results: U[] = [];
  for (const item of items) {
    const result = map(item);
    if (result instanceof Promise) return finishSequentially(items, map, results, result);
    results.push(result);
  }
  return results;
}

async function finishSequentially<T, U>(
  items: readonly T[],
  map: (item: T) => MaybePromise<U>,
  results: U[],
  pending: Promise<U>,
): Promise<U[]> {
  results.push(await pending);
  while (results.length < items.length) results.push(await map(items[results.length]));
  return results;
}

/** Runs work, and closes a resource if the work fails. A failure to close does not hide the first one. */
export function closingOnFailure<T>(
  resource: { close(): MaybePromise<void> },
  work: () => MaybePromise<T>,
): MaybePromise<T> {
  try {
    const result = work();
    return result instanceof Promise
      ? result.catch((error: unknown) => closeAndThrow(resource, error))
      : result;
  } catch (error) {
    return closeAndThrow(resource, error);
  }
}

async function closeAndThrow(resource: { close(): MaybePromise<void> }, error: unknown): Promise<never> {
  await closeQuietly(resource);
  throw error;
}

/** Closes something whose work is over, where a failure to do so could only hide the outcome. */
export function closeQuietly(resource: { close(): MaybePromise<void> }): MaybePromise<void> {
  // If the store is in trouble, its next use says so.
  try {
    const closing = resource.close();
    return closing instanceof Promise ? closing.catch(() => undefined) : undefined;
  } catch {
    return undefined;
  }
}
