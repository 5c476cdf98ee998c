import type { Backend, StoreOptions } from '@edgewise/core/storage';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { discard } from '../../backend-factory.js';
import { Mentioned, Model } from './model.js';
import { type History, Subject } from './subject.js';

export const STORE_OPTIONS: StoreOptions = {
  readOnly: false,
  create: true,
  migrate: true,
  lockTimeout: 60_000,
  archive: false,
};

/** The backend of one case, and all that the case opens on it. */
export class Place {
  readonly backend: Backend;
  readonly #history: History = { committed: new Model(), mentioned: new Mentioned() };
  readonly #cleanups: (() => Promise<void>)[] = [];

  constructor(backend: Backend) {
    this.backend = backend;
    this.defer(() => discard(backend));
  }

  /** Has something done when the place is cleared, before all that was asked for earlier. */
  defer(cleanup: () => Promise<void>): void {
    this.#cleanups.push(cleanup);
  }

  /** Opens the store itself. */
  async store(options?: Partial<StoreOptions>): Promise<Subject> {
    const subject = new Subject(await this.backend.open({ ...STORE_OPTIONS, ...options }), this.#history);
    this.defer(() => subject.close());
    return subject;
  }

  /** Closes a store and opens it again, if the graph survives that. Otherwise gives the same store. */
  async reopen(subject: Subject): Promise<Subject> {
    if (!this.backend.capabilities.persistent) return subject;
    await subject.close();
    return this.store({ create: false });
  }

  /** Another place, which is cleared with this one. */
  beside(backend: Backend): Place {
    const place = new Place(backend);
    this.defer(() => place.clear());
    return place;
  }

  /** An empty folder, which is cleared with this place. */
  async folder(): Promise<string> {
    const folder = await mkdtemp(join(tmpdir(), 'edgewise-conformance-'));
    this.defer(() => rm(folder, { recursive: true, force: true }));
    return folder;
  }

  /** Closes and deletes everything, newest first. Throws the first error, once all has been tried. */
  async clear(): Promise<void> {
    const errors: unknown[] = [];
    for (const cleanup of this.#cleanups.splice(0).reverse()) {
      await cleanup().catch((error: unknown) => errors.push(error));
    }
    if (errors.length > 0) throw errors[0];
  }
}
