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
