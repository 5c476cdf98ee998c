import type { Store, WriteOptions } from '@edgewise/core/storage';
import type { Mentioned, Model } from './model.js';
import { Reader } from './reader.js';
import { Writer } from './writer.js';

/** What all stores of one place have in common. */
export interface History {
  committed: Model;
  readonly mentioned: Mentioned;
}

/** An open store under test. */
export class Subject {
  readonly store: Store;
  readonly #history: History;
  readonly #views: Reader[] = [];
  #isOpen = true;

  constructor(store: Store, history: History) {
    this.store = store;
    this.#history = history;
  }

  async read(): Promise<Reader> {
    const reader = new Reader(await this.store.read(), this.#history.committed, this.#history.mentioned);
    this.#views.push(reader);
    return reader;
  }

  async begin(options?: Partial<WriteOptions>): Promise<Writer> {
    const history = this.#history;
    const view = await this.store.write({ durability: 'off', ...options });
    const writer = new Writer(view, history.committed, history.mentioned, (model) => {
      history.committed = model;
    });
    this.#views.push(writer);
    return writer;
  }

  /** Commits some writes. */
  async commit(write: (writer: Writer) => Promise<void>, options?: Partial<WriteOptions>): Promise<void> {
    const writer = await this.begin(options);
    await write(writer);
    await writer.commit();
  }

  /** Commits some writes, and verifies both the transaction before its commit and a new view after it. */
  async step(write: (writer: Writer) => Promise<void>): Promise<void> {
    await this.commit(async (writer) => {
      await write(writer);
      await writer.verify();
    });
    await this.verify();
  }

  /** Verifies a new view. */
  async verify(): Promise<void> {
    const reader = await this.read();
    await reader.verify();
    await reader.close();
  }

  async close(): Promise<void> {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    try {
      for (const view of this.#views) await view.close();
    } finally {
      await this.store.close();
    }
  }
}
