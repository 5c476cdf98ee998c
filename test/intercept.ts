import type { Backend } from '@edgewise/core/storage';

/** Stands in for one call to a backend, such as `'write.commit'` or `'read.scan.next'`. `proceed` makes it. */
export type Interceptor = (
  call: string,
  proceed: () => unknown,
  receiver: object,
  args: unknown[],
) => unknown;

/** The calls that give a view or a cursor. */
const OPENERS = new Set(['read', 'write', 'scan', 'neighbors', 'scanEntries']);

/** A real backend, whose every call on a store, view or cursor goes through an interceptor. */
export function intercepted(backend: Backend, interceptor: Interceptor) {
  /** The views and cursors that have not been closed. */
  const unclosed = new Map<object, string>();

  const wrap = <T extends object>(receiver: T, prefix: string): T =>
    new Proxy(receiver, {
      get(_, name: string) {
        const member = Reflect.get(receiver, name);
        if (typeof member !== 'function') return member;
        return (...args: unknown[]) => {
          const opened = (result: object) => {
            unclosed.set(result, prefix + name);
            return wrap(result, `${prefix}${name}.`);
          };
          const proceed = () => {
            if (name === 'close') unclosed.delete(receiver);
            const result = member.apply(receiver, args);
            if (!OPENERS.has(name)) return result;
            return result instanceof Promise ? result.then(opened) : opened(result);
          };
          return interceptor(prefix + name, proceed, receiver, args);
        };
      },
    });

  return {
    ...backend,
    open: async (options) => wrap(await backend.open(options), ''),
    unclosed: () => [...unclosed.values()],
  } satisfies Backend & { unclosed(): string[] };
}

/** Makes a call, and then throws all the same: at once, if the call is synchronous. */
export function failAfter(proceed: () => unknown, error: Error) {
  const result = proceed();
  if (result instanceof Promise) return result.then(() => Promise.reject(error));
  throw error;
}
