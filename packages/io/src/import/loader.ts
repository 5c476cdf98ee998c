import { EdgewiseError, type ImportError } from '@edgewise/core';
import { BATCH_BYTES, type ExecutionScope, type GraphWriter, MANY_ELEMENTS } from '@edgewise/core/internal';
import { MAX_BATCH_SIZE } from '@edgewise/core/storage';
import { clearGraph } from '../copy/replica.js';
import type { InputFile } from '../files/input-file.js';
import { pastLimit } from '../files/limits.js';
import { EdgeQueue } from './edge-queue.js';
import { KeySpaces } from './key-spaces.js';
import type { ImportOptions } from './options.js';
import type { Queue, RowFault } from './queue.js';
import { openStatement, type Statement } from './statement.js';

/** Files of this many bytes may hold very many elements, if they are packed. */
const LARGE_INPUT = 2 ** 20;

/**
 * What all formats share: it writes the queues that a reader fills, commits, collects bad rows and reports
 * progress. A reader gets its queues watched with {@link queue}, and calls {@link flush} whenever
 * {@link isFull} is set.
 */
export class Loader {
  readonly written = { vertices: 0, edges: 0 };
  readonly errors: ImportError[] = [];
  readonly #scope: ExecutionScope;
  readonly #options: ImportOptions;
  readonly #totalBytes: number;
  readonly #commitEvery: number;
  #committed = { vertices: 0, edges: 0 };
  #earlierBytes = 0;
  /** How much of the file's text had been read at the last flush. */
  #textFlushed = 0;
  #file: InputFile;
  #queues: Queue[] = [];
  #faults: RowFault[] = [];
  #room: number;
  #statement: Statement | undefined;
  #spaces: KeySpaces | undefined;
  #hasNoVertices = true;

  /** @param files - At least one. */
  constructor(scope: ExecutionScope, files: readonly InputFile[], options: ImportOptions) {
    this.#scope = scope;
    this.#options = options;
    this.#file = files[0];
    this.#totalBytes = files.reduce((sum, { size }) => sum + size, 0);
    this.#commitEvery = options.dryRun ? Infinity : (options.commitEvery ?? Infinity);
    this.#room = Math.min(MAX_BATCH_SIZE, this.#commitEvery);
  }

  get isFull(): boolean {
    let size = 0;
    for (const queue of this.#queues) size += queue.size;
    return size >= this.#room || this.#file.textRead - this.#textFlushed >= BATCH_BYTES;
  }

  /** Whether the graph had no vertex, and no file so far was of vertices. It is known once there is a writer. */
  get hasNoVertices(): boolean {
    return this.#hasNoVertices;
  }

  /** Whether rows are merged into what the graph has. */
  get upserts(): boolean {
    return this.#options.upsert ?? false;
  }

  /** Empties the graph, before the first file. */
  async clear(withSchema: boolean): Promise<void> {
    await clearGraph(await this.writer(), withSchema);
    this.#hasNoVertices = true;
  }

  /** Has a queue written at each flush until the file ends, after those that were given before it. */
  queue<Q extends Queue>(queue: Q): Q {
    this.#queues.push(queue);
    if (queue.kind === 'vertex') this.#hasNoVertices = false;
    return queue;
  }

  /** For what is no row, such as a schema. It is good until the next flush. */
  async writer(): Promise<GraphWriter> {
    const { signal, durability } = this.#options;
    const large = this.#totalBytes >= LARGE_INPUT && this.#commitEvery >= MANY_ELEMENTS;
    const { writer } = (this.#statement ??= await openStatement(this.#scope, { signal, durability, large }));
    if (!this.#spaces && writer.header.vertexCount > 0) this.#hasNoVertices = false;
    return writer;
  }

  /** Collects a bad row, or throws. A row that is still queued may be bad too, and then comes first. */
  async reject(fault: RowFault): Promise<void> {
    if (this.#options.onError !== 'skip') await this.flush();
    this.#reject(fault);
  }

  async flush(): Promise<void> {
    const { written } = this;
    this.#textFlushed = this.#file.textRead;
    const writer = await this.writer();
    const context = {
      writer,
      spaces: (this.#spaces ??= new KeySpaces(writer.header.nextVertexId)),
      upsert: this.#options.upsert ?? false,
      skips: this.#options.onError === 'skip',
      reject: (fault: RowFault) => this.#reject(fault),
    };
    for (const queue of this.#queues) {
      written[queue.kind === 'vertex' ? 'vertices' : 'edges'] += await queue.write(context);
      if (!(queue instanceof EdgeQueue)) continue;
      written.vertices += queue.verticesCreated;
      queue.verticesCreated = 0;
    }
    await writer.cancellation.pause();
    if (this.#uncommitted >= this.#commitEvery) await this.#commit();
    this.#room = Math.min(MAX_BATCH_SIZE, this.#commitEvery - this.#uncommitted);
    this.#options.onProgress?.({
      file: this.#file.name,
      bytesRead: Math.min(this.#earlierBytes + this.#file.bytesRead, this.#totalBytes),
      totalBytes: this.#totalBytes,
      ...written,
    });
  }

  /** Runs the reader of one file. */
  async load(file: InputFile, read: (loader: Loader) => Promise<void>): Promise<void> {
    this.#file = file;
    this.#textFlushed = file.textRead;
    await read(this);
    await this.flush();
    for (const { code, message, line, column } of this.#faults.sort((a, b) => a.line - b.line))
      this.errors.push(file.error(code, message, line, column));
    this.#earlierBytes += file.size;
    this.#queues = [];
    this.#faults = [];
  }

  async finish(): Promise<void> {
    if (!this.#spaces) return;
    await this.#spaces.declareNamedIds(await this.writer());
    await (this.#options.dryRun ? this.#statement?.abandon() : this.#commit());
  }

  /** Undoes what is not committed, and has the error say how much is. */
  async abandon(error: unknown): Promise<void> {
    await this.#statement?.abandon();
    if (this.#commitEvery !== Infinity) noteCommitted(error, this.#committed);
  }

  get #uncommitted(): number {
    return this.written.vertices + this.written.edges - this.#committed.vertices - this.#committed.edges;
  }

  async #commit(): Promise<void> {
    const statement = this.#statement;
    this.#statement = undefined;
    await statement?.finish();
    this.#committed = { ...this.written };
  }

  #reject(fault: RowFault): void {
    const file = this.#file;
    const { code, message, line, column } = fault;
    if (this.#options.onError !== 'skip') throw file.error(code, message, line, column);
    if (this.#faults.push(fault) + this.errors.length <= file.limits.badRows) return;
    const what = `There are more than ${file.limits.badRows} bad rows. Of this one: ${message}`;
    throw pastLimit('badRows', what, { file: file.name, line, column });
  }
}

export function noteCommitted(error: unknown, committed: { vertices: number; edges: number }): void {
  if (!(error instanceof EdgewiseError)) return;
  const before = error.message;
  const { vertices, edges } = committed;
  const amounts = `${vertices} ${vertices === 1 ? 'vertex' : 'vertices'} and ${edges} ${edges === 1 ? 'edge' : 'edges'}`;
  error.message += `. Before this, ${amounts} were committed`;
  error.stack = error.stack?.replace(before, () => error.message);
  Object.assign(error, { committed });
}
