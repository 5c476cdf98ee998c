import type { MaybePromise } from './maybe-promise.js';

/** Stops work that cannot wait for a part. Whoever has started it loads the part, and starts it again. */
export class PartNeeded extends Error {
  readonly part: LazyPart<unknown>;

  constructor(part: LazyPart<unknown>) {
    super('A part of the engine must be loaded first');
    this.part = part;
  }
}

/** Code that is loaded when it is first needed, because compiling all of it would slow each start. */
export class LazyPart<Module> {
  readonly #import: () => Promise<Module>;
  #module: Module | undefined;

  constructor(importModule: () => Promise<Module>) {
    this.#import = importModule;
  }

  load(): MaybePromise<Module> {
    return this.#module ?? this.#import().then((module) => (this.#module = module));
  }

  /** @throws PartNeeded if it has not been loaded. */
  get loaded(): Module {
    if (this.#module === undefined) throw new PartNeeded(this);
    return this.#module;
  }
}

/** Runs work that has no effects, and again whenever it has needed a part. */
export function withParts<T>(work: () => T): MaybePromise<T> {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof PartNeeded)) throw error;
    return Promise.resolve(error.part.load()).then(() => withParts(work));
  }
}
