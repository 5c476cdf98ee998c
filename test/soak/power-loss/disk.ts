// What a disk may hold after a power cut. It promises no more than POSIX does, and one thing besides: a write
// never harms the bytes around it.
//
// - A sync of a file makes its content and length durable, but not its name. That takes a sync of its folder.
// - Each sector, and each length, may be as it was at any time since the last sync, whatever became of the others.
//   Where a length has got ahead of the sectors, there are zeros.
// - Each unsynced change to a folder may be kept or lost, whatever became of the others. A renaming is atomic.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

export const SECTOR_SIZE = 512;

/** Files and folders are known by number, as names change. */
export const ROOT_NODE = 0;

type FileChange =
  | { type: 'write'; node: number; offset: number; bytes: Buffer }
  | { type: 'truncate'; node: number; length: number };

type FolderChange =
  | { type: 'create'; node: number; name: string; child: number; isFolder: boolean }
  | { type: 'rename'; node: number; name: string; child: number; from: string }
  | { type: 'unlink'; node: number; name: string };

/** The time of an event is its place in the record. A sync covers what came before it `began`. */
export type Event =
  | FileChange
  | FolderChange
  | { type: 'sync'; node: number; path: string; began: number }
  | { type: 'answer' };

/** The bytes of each file by its path, and `null` for each folder. */
export type Image = Map<string, Buffer | null>;

/** What reaches the disk as one: a sector, the length of a file, or a change to a folder. */
export interface Unit {
  key: string;
  path: string;
  sector?: number;
  /** When it has changed since it was synced. */
  times: number[];
}

/** One outcome of a power cut. */
export interface Outcome {
  /** The time of the last change to a unit that is kept. */
  keptUntil(key: string): number;
  /** A sector whose last kept write has got only so many bytes far. */
  torn?: { key: string; bytes: number };
}

export const ALL_KEPT: Outcome = { keptUntil: () => Infinity };

type Timed<Change> = Change & { time: number };

class File {
  length = 0;
  #durable: Buffer = Buffer.alloc(0);
  #pending: Timed<FileChange>[] = [];

  constructor(readonly node: number) {}

  change(change: Timed<FileChange>) {
    this.#pending.push(change);
    this.length = lengthAfter(change, this.length);
  }

  sync(began: number) {
    this.#durable = this.content({ keptUntil: () => began - 1 });
    this.#pending = this.#pending.filter(({ time }) => time >= began);
  }

  units(path: string): Unit[] {
    const units = new Map<string, Unit>();
    const changed = (time: number, sector?: number) => {
      const key = this.#key(sector);
      units.set(key, { key, path, sector, times: [...(units.get(key)?.times ?? []), time] });
    };
    const bytes = this.#room();
    let length = this.#durable.length;
    for (const change of this.#pending) {
      if (lengthAfter(change, length) !== length) changed(change.time);
      length = lengthAfter(change, length);
      if (change.type === 'truncate') bytes.fill(0, length);
      for (const { sector, offset, piece } of piecesOf(change)) {
        if (!piece.equals(bytes.subarray(offset, offset + piece.length))) changed(change.time, sector);
        piece.copy(bytes, offset);
      }
    }
    return [...units.values()];
  }

  content({ keptUntil, torn }: Outcome): Buffer {
    if (this.#pending.length === 0) return this.#durable;
    const bytes = this.#room();
    let length = this.#durable.length;
    for (const change of this.#pending) {
      if (change.time <= keptUntil(this.#key())) {
        length = lengthAfter(change, length);
        if (change.type === 'truncate') bytes.fill(0, length);
      }
      for (const { sector, offset, piece } of piecesOf(change)) {
        const key = this.#key(sector);
        const isTorn = key === torn?.key && change.time === keptUntil(key);
        if (change.time <= keptUntil(key))
          piece.copy(bytes, offset, 0, isTorn ? torn.bytes % piece.length : undefined);
      }
    }
    return bytes.subarray(0, length);
  }

  #key(sector?: number) {
    return `${this.node} ${sector ?? 'length'}`;
  }

  /** A copy of the durable bytes, as long as the file has been since. */
  #room() {
    const most = this.#pending.reduce(
      (most, change) => Math.max(most, lengthAfter(change, 0)),
      this.#durable.length,
    );
    return Buffer.concat([this.#durable], most);
  }
}

function lengthAfter(change: FileChange, length: number) {
  return change.type === 'truncate' ? change.length : Math.max(length, change.offset + change.bytes.length);
}

function* piecesOf(change: FileChange) {
  if (change.type !== 'write') return;
  for (let done = 0; done < change.bytes.length;) {
    const offset = change.offset + done;
    const piece = change.bytes.subarray(done, done + SECTOR_SIZE - (offset % SECTOR_SIZE));
    yield { sector: Math.floor(offset / SECTOR_SIZE), offset, piece };
    done += piece.length;
  }
}

class Folder {
  #durable = new Map<string, number>();
  #pending: Timed<FolderChange>[] = [];

  change(change: Timed<FolderChange>) {
    this.#pending.push(change);
  }

  sync(began: number) {
    this.#durable = this.entries({ keptUntil: () => began - 1 });
    this.#pending = this.#pending.filter(({ time }) => time >= began);
  }

  units(path: string): Unit[] {
    return this.#pending.map(({ name, time }) => ({
      key: `entry ${time}`,
      path: join(path, name),
      times: [time],
    }));
  }

  /** All that it may hold after a power cut, each with its last name. */
  children() {
    const children = new Map([...this.#durable].map(([name, child]) => [child, name]));
    for (const change of this.#pending) if (change.type !== 'unlink') children.set(change.child, change.name);
    return children;
  }

  entries({ keptUntil }: Outcome) {
    const entries = new Map(this.#durable);
    for (const change of this.#pending) {
      if (change.time > keptUntil(`entry ${change.time}`)) continue;
      if (change.type === 'rename') entries.delete(change.from);
      if (change.type === 'unlink') entries.delete(change.name);
      else entries.set(change.name, change.child);
    }
    return entries;
  }
}

/** A tree of files, with what is durable of it and what is not yet. */
export class Disk {
  readonly events: Event[] = [];
  readonly #nodes: (File | Folder)[] = [new Folder()];

  constructor(events: readonly Event[] = []) {
    for (const event of events) this.apply(event);
  }

  /** A disk on which all of an image is durable. */
  static of(image: Image): Disk {
    const disk = new Disk();
    for (const [path, bytes] of image) {
      const node = disk.create(path, bytes === null);
      if (bytes) disk.apply({ type: 'write', node, offset: 0, bytes });
    }
    for (const path of ['.', ...image.keys()])
      disk.apply({ type: 'sync', node: disk.find(path)!, path, began: disk.events.length });
    return disk;
  }

  apply(event: Event): void {
    const time = this.events.push(event) - 1;
    if (event.type === 'answer') return;
    if (event.type === 'sync') return this.#nodes[event.node].sync(event.began);
    if (event.type === 'create')
      this.#nodes[event.child] = event.isFolder ? new Folder() : new File(event.child);
    this.#nodes[event.node].change({ ...event, time } as never);
  }

  create(path: string, isFolder: boolean): number {
    const child = this.#nodes.length;
    this.apply({ type: 'create', node: this.find(dirname(path))!, name: basename(path), child, isFolder });
    return child;
  }

  /** What a running program finds at a path. */
  find(path: string): number | undefined {
    if (path === '.') return ROOT_NODE;
    return (this.#nodes[this.find(dirname(path))!] as Folder).entries(ALL_KEPT).get(basename(path));
  }

  lengthOf(node: number): number {
    return (this.#nodes[node] as File).length;
  }

  /** All that a power cut may now keep or lose. */
  units(node = ROOT_NODE, path = '.'): Unit[] {
    const found = this.#nodes[node];
    const children = found instanceof Folder ? [...found.children()] : [];
    return [
      ...found.units(path),
      ...children.flatMap(([child, name]) => this.units(child, join(path, name))),
    ];
  }

  image(outcome: Outcome): Image {
    const image: Image = new Map();
    const add = (folder: Folder, path: string) => {
      for (const [name, child] of folder.entries(outcome)) {
        const found = this.#nodes[child];
        image.set(join(path, name), found instanceof File ? found.content(outcome) : null);
        if (found instanceof Folder) add(found, join(path, name));
      }
    };
    add(this.#nodes[ROOT_NODE] as Folder, '.');
    return image;
  }
}

export function writeImage(image: Image, folder: string): void {
  for (const [path, bytes] of image) {
    if (bytes) writeFileSync(join(folder, path), bytes);
    else mkdirSync(join(folder, path));
  }
}

export function readImage(root: string, folder = '.', image: Image = new Map()): Image {
  for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
    const path = join(folder, entry.name);
    image.set(path, entry.isDirectory() ? null : readFileSync(join(root, path)));
    if (entry.isDirectory()) readImage(root, path, image);
  }
  return image;
}
