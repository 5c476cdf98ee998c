import { type Graph, open } from '@edgewise/node';

const IDLE_MS = 1000;

/** Keeps the explorer's graph open. LevelDB locks its folder even for a reader, so that one is closed while idle. */
export class GraphLease {
  readonly #url: string;
  readonly #isWritable: boolean;
  #mayCreate: boolean;
  #opening: Promise<Graph> | undefined;
  #closing: Promise<void> = Promise.resolve();
  #users = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(url: string, isWritable: boolean) {
    this.#url = url;
    this.#isWritable = isWritable;
    this.#mayCreate = isWritable;
  }

  async use<T>(work: (db: Graph) => Promise<T>): Promise<T> {
    clearTimeout(this.#timer);
    this.#users++;
    try {
      return await work(await (this.#opening ??= this.#open()));
    } finally {
      if (--this.#users === 0 && /^level:/i.test(this.#url)) {
        // The next opening meets whatever made the closing fail.
        this.#timer = setTimeout(() => void this.close().catch(() => undefined), IDLE_MS).unref();
      }
    }
  }

  close(): Promise<void> {
    clearTimeout(this.#timer);
    const opening = this.#opening;
    this.#opening = undefined;
    if (opening)
      this.#closing = opening.then(
        (db) => db.close(),
        () => undefined,
      );
    return this.#closing;
  }

  async #open(): Promise<Graph> {
    await this.#closing.catch(() => undefined);
    try {
      const db = await open(this.#url, {
        readOnly: !this.#isWritable,
        create: this.#mayCreate,
        integers: 'bigint',
      });
      this.#mayCreate = false;
      return db;
    } catch (error) {
      this.#opening = undefined;
      throw error;
    }
  }
}
