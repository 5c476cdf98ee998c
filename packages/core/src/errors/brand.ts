/**
 * Makes `instanceof` hold across copies of this package. A program has two copies when it uses
 * `edgewise` together with an outside backend that depends on `@edgewise/core`.
 */
export function brand(constructor: { readonly prototype: object }, name: string): void {
  const mark = Symbol.for(`edgewise.${name}`);
  Object.defineProperty(constructor.prototype, mark, { value: true });
  Object.defineProperty(constructor, Symbol.hasInstance, {
    value(this: object, candidate: unknown): boolean {
      // A subclass without a brand of its own inherits this method, and must not claim its siblings.
      if (this !== constructor) return Function.prototype[Symbol.hasInstance].call(this, candidate);
      return typeof candidate === 'object' && candidate !== null && mark in candidate;
    },
  });
}

/**
 * A symbol that all copies of this package share. It is typed as its name, because TypeScript takes each
 * copy's `unique symbol` for another key, and would then refuse a backend built on another copy.
 */
export function sharedSymbol<const Name extends string>(name: Name): Name {
  return Symbol.for(name) as unknown as Name;
}
