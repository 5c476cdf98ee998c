import { EdgewiseError, StorageError } from '../errors/errors.js';
import type { MaybePromise } from './contract.js';

/** Calls a backend, and turns a failure that is no `EdgewiseError` into one. */
export function guard<T>(call: () => MaybePromise<T>): MaybePromise<T> {
  try {
    const result = call();
    return result instanceof Promise ? result.catch(rethrow) : result;
  } catch (error) {
    return rethrow(error);
  }
}

function rethrow(cause: unknown): never {
  if (cause instanceof EdgewiseError) throw cause;
  const reason = cause instanceof Error ? cause.message : String(cause);
  throw new StorageError('IO', `The store failed: ${reason}`, { cause });
}
