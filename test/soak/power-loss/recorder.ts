import assert from 'node:assert/strict';
import { realpathSync } from 'node:fs';
import { basename, dirname, relative } from 'node:path';
import { scratchFolder } from '../../command.js';
import { ALL_KEPT, type Disk, readImage, writeImage } from './disk.js';
import { bytesIn, type Call, printed, trace } from './strace.js';

/** SQLite writes the index of its log through shared memory, and builds it anew whenever it is the first to open. */
const MAPPED = /-shm$/;

const KNOWN_FLAGS = /^O_(RDONLY|WRONLY|RDWR|CREAT|EXCL|TRUNC|APPEND|CLOEXEC|NOFOLLOW|NONBLOCK|DIRECTORY)$/;

/**
 * Runs Node in a real copy of a disk, applies to the disk all that it does there, and gives what it has printed.
 * It fails unless the disk ends up with the very bytes of the copy.
 */
export function record(disk: Disk, program: (root: string) => { args: string[]; input?: string }): string {
  const root = realpathSync(scratchFolder());
  writeImage(disk.image(ALL_KEPT), root);
  const { args, input } = program(root);
  const { calls, stdout } = trace(args, input);
  const recorder = new Recorder(disk, root);
  for (const call of calls) recorder.add(call);

  const [real, replayed] = [readImage(root), disk.image(ALL_KEPT)];
  assert.deepEqual(
    [...replayed.keys()].sort(),
    [...real.keys()].sort(),
    'The record does not give the real names',
  );
  for (const [path, bytes] of real) {
    const isSame = !bytes || MAPPED.test(path) || bytes.equals(replayed.get(path)!);
    assert(isSame, `The record does not give the real bytes of ${path}`);
  }
  return stdout;
}

/** Turns the calls of one process into events. */
class Recorder {
  readonly #disk: Disk;
  readonly #root: string;
  readonly #printedRoot: string;
  readonly #descriptors = new Map<number, { node: number; offset: number; appends: boolean }>();
  /** The disk's time after each number of calls. */
  readonly #times: number[] = [];

  constructor(disk: Disk, root: string) {
    this.#disk = disk;
    this.#root = root;
    this.#printedRoot = printed(root);
  }

  add(call: Call) {
    this.#times.push(this.#disk.events.length);
    const { name, args, result } = call;
    if (name === 'write' && args[0].startsWith('1<')) return this.#disk.apply({ type: 'answer' });
    const isOurs = name !== 'execve' && [...args, result].some((arg) => arg.includes(this.#printedRoot));
    if (isOurs && !this.#model(call)) {
      const path = [...args, result].find((arg) => arg.includes(this.#printedRoot))!;
      throw new Error(`This call of ${name} on ${this.#pathIn(path)} is not modelled`);
    }
  }

  /** Tells whether it knows what the call does. */
  #model({ name, args, result, began }: Call): boolean {
    const disk = this.#disk;
    const file = this.#descriptors.get(parseInt(args[0]))!;
    // Some processors have only the calls that also take folders.
    const paths = () => args.filter((arg) => arg.startsWith('"')).map((arg) => this.#pathIn(arg));
    switch (name) {
      case 'openat':
        return this.#open(this.#pathIn(result), args[2].split('|'), parseInt(result));
      case 'write':
      case 'pwrite64': {
        const given = name === 'write' ? file.offset : Number(args[3]);
        const offset = file.appends ? disk.lengthOf(file.node) : given;
        const bytes = bytesIn(args[1]).subarray(0, Number(result));
        disk.apply({ type: 'write', node: file.node, offset, bytes });
        if (name === 'write') file.offset = offset + bytes.length;
        return true;
      }
      case 'ftruncate':
        disk.apply({ type: 'truncate', node: file.node, length: Number(args[1]) });
        return true;
      case 'fsync':
      case 'fdatasync':
        disk.apply({ type: 'sync', node: file.node, path: this.#pathIn(args[0]), began: this.#times[began] });
        return true;
      case 'mkdir':
      case 'mkdirat':
        disk.create(paths()[0], true);
        return true;
      case 'rmdir':
      case 'unlink':
      case 'unlinkat':
        disk.apply({ type: 'unlink', ...this.#entryOf(paths()[0]) });
        return true;
      case 'rename':
      case 'renameat': {
        const [from, to] = paths();
        if (dirname(from) !== dirname(to)) return false;
        disk.apply({ type: 'rename', ...this.#entryOf(to), child: disk.find(from)!, from: basename(from) });
        return true;
      }
      case 'mmap':
        return !args[2].includes('PROT_WRITE') || MAPPED.test(this.#pathIn(args[4]));
      case 'fcntl':
        return /^F_(GET|SETLK|SETFD)/.test(args[1]);
      default:
        return name === 'fchown' || name === 'fchmod';
    }
  }

  #open(path: string, flags: string[], descriptor: number) {
    const node = this.#disk.find(path) ?? this.#disk.create(path, false);
    if (flags.includes('O_TRUNC')) this.#disk.apply({ type: 'truncate', node, length: 0 });
    this.#descriptors.set(descriptor, { node, offset: 0, appends: flags.includes('O_APPEND') });
    return flags.every((flag) => KNOWN_FLAGS.test(flag));
  }

  #entryOf(path: string) {
    return { node: this.#disk.find(dirname(path))!, name: basename(path) };
  }

  #pathIn(arg: string) {
    return relative(this.#root, bytesIn(arg).toString()) || '.';
  }
}
