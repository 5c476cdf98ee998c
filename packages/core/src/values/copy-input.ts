import { isPlainObject } from './describe-input.js';
import { setOwn } from './to-js.js';

/** What lies deeper is left as it is. The default limits refuse it anyway. */
const MAX_DEPTH = 1000;

export type Copy = <T>(input: T) => T;

/**
 * Copies what a program could change in an argument, for a call that reads it later. It refuses nothing.
 * @param copyOther - Copies objects that are not of JavaScript's own classes. By default they are kept.
 */
export function copyInput<T>(input: T, copyOther?: (other: object, copy: Copy) => object): T {
  const copies = new Map<object, unknown>();
  let depth = 0;

  function copy<V>(value: V): V {
    if (typeof value !== 'object' || value === null || depth >= MAX_DEPTH) return value;
    if (!copies.has(value)) {
      depth++;
      copies.set(value, copyObject(value));
      depth--;
    }
    return copies.get(value) as V;
  }

  /** The copy is noted before it is filled, so that a value which contains itself does so again. */
  function filled<C>(source: object, target: C, fill: (target: C) => void): C {
    copies.set(source, target);
    fill(target);
    return target;
  }

  function copyObject(source: object): object {
    if (Array.isArray(source)) {
      return filled<unknown[]>(source, [], (list) => {
        for (const item of source) list.push(copy(item));
      });
    }
    if (source instanceof Map)
      return filled(source, new Map(), (map) =>
        source.forEach((item, key) => map.set(copy(key), copy(item))),
      );
    if (source instanceof Set)
      return filled(source, new Set(), (set) => source.forEach((item) => set.add(copy(item))));
    if (source instanceof Uint8Array) return new Uint8Array(source);
    if (source instanceof Float32Array) return new Float32Array(source);
    if (source instanceof Date) return new Date(source);
    if (!isPlainObject(source)) return copyOther?.(source, copy) ?? source;
    return filled<Record<string, unknown>>(source, {}, (object) => {
      for (const [key, item] of Object.entries(source)) setOwn(object, key, copy(item));
    });
  }

  return copy(input);
}
