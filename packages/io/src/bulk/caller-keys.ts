import { EdgewiseError, StorageError } from '@edgewise/core';
import { showValue } from '@edgewise/core/internal';
import type { ElementKind } from '@edgewise/core/storage';
import { IdMap, type Key, NONE } from '../import/id-map.js';
import type { Target } from './operations.js';

/** The ids of the vertices, or of the edges, to which a caller has given keys. */
export class CallerKeys {
  readonly #kind: ElementKind;
  readonly #ids = new IdMap();
  /** The keys that have been bound since the last commit, and the ids that they had before. */
  #changed: Key[] = [];
  #before: number[] = [];

  constructor(kind: ElementKind) {
    this.#kind = kind;
  }

  /** The id, or {@link NONE}. */
  find(target: Target): number {
    return typeof target === 'object' ? target.id : this.#ids.find(target);
  }

  bind(key: Key | undefined, id: number): void {
    if (key === undefined) return;
    this.#changed.push(key);
    this.#before.push(this.#ids.find(key));
    this.#ids.set(key, id);
  }

  commit(): void {
    this.#changed = [];
    this.#before = [];
  }

  rollback(): void {
    for (let i = this.#changed.length - 1; i >= 0; i--) this.#ids.set(this.#changed[i], this.#before[i]);
    this.commit();
  }

  /** The error for a key that no element has, if this is one. */
  ifUnknown(target: Target): EdgewiseError | undefined {
    if (typeof target === 'object' || this.#ids.find(target) !== NONE) return undefined;
    const message = `No ${this.#kind} has been given the key ${showValue(target)}. To refer to one by its id, pass { id }`;
    return new StorageError(this.#kind === 'vertex' ? 'VERTEX_NOT_FOUND' : 'EDGE_NOT_FOUND', message);
  }

  /** The error for a key that an element has already, if this is one. */
  ifTaken(key: Key | undefined): EdgewiseError | undefined {
    if (key === undefined || this.#ids.find(key) === NONE) return undefined;
    return new EdgewiseError(
      'DUPLICATE_KEY',
      `Another ${this.#kind} has been given the key ${showValue(key)}`,
    );
  }
}
