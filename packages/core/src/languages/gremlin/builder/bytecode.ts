import type { CallName } from './call-names.js';

/** The key under which a traversal holds its calls. */
export const BYTECODE: unique symbol = Symbol('bytecode');

/** One call as a program or a text wrote it, linked to the calls before it. */
export interface Call {
  readonly name: CallName;
  readonly args: readonly unknown[];
  readonly previous: Call | undefined;
  /** Where it stands, if it comes from text. */
  readonly offset: number | undefined;
}

/** The calls of a traversal: what the builder and the parser both make. */
export class Bytecode {
  /** @internal */
  readonly [BYTECODE]: Call | undefined;

  /** @internal */
  constructor(last: Call | undefined) {
    this[BYTECODE] = last;
  }
}
