import { EdgewiseError, StorageError } from '../errors/errors.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';

/** Remembers that a call has failed. */
export interface Health {
  hasFailed: boolean;
}

/** Calls a backend, and turns a failure that is no `EdgewiseError` into one. */
export function guard<T>(call: () => MaybePromise<T>, health?: Health): MaybePromise<T> {
  try {
    const result = call();
    return result instanceof Promise ? result.catch((error: unknown) => rethrow(error, health)) : result;
  } catch (error) {
    return rethrow(error, health);
  }
}

function rethrow(cause: unknown, health: Health | undefined): never {
  if (health) health.hasFailed = true;
  if (cause instanceof EdgewiseError) throw cause;
  const reason = cause instanceof Error ? cause.message : String(cause);
  throw new StorageError('IO', `The store failed: ${reason}`, { cause });
}
