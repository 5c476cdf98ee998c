import type { GraphStorage, GraphStorageMut } from './contract.js';

/** A read view as core uses it: it has the optional methods too, and takes any number of ids at once. */
export type View = Required<GraphStorage>;

/** The methods that a transaction has beside those of a view. */
export type Writes = Omit<GraphStorageMut, keyof GraphStorage>;
