import type { MaybePromise } from './maybe-promise.js';

/** Code that is loaded when it is first needed, because compiling it would slow each start. */
export class LazyModule<Module> {
  readonly #import: () => Promise<Module>;
  #module: Module | undefined;

  constructor(importModule: () => Promise<Module>) {
    this.#import = importModule;
  }

  /** Gives the module, at once if it has been loaded. */
  load(): MaybePromise<Module> {
    return this.#module ?? this.#import().then((module) => (this.#module = module));
  }

  /** The module, for code that runs only after {@link load} has ended. */
  get loaded(): Module {
    if (this.#module === undefined) throw new TypeError('A module was used before it was loaded');
    return this.#module;
  }
}
