// Looks at the descriptors that SQLite has open, and never opens or closes one of their files.
import {
  type BigIntStats,
  closeSync,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  statSync,
} from 'node:fs';
import { attempt } from './attempt.js';

export type FileId = `${bigint}:${bigint}`;

export const fileIdOf = ({ dev, ino }: BigIntStats): FileId => `${dev}:${ino}`;

/** The descriptors that this process has of each file. There are none where the system does not list them. */
export function descriptorsOf(paths: readonly string[]): number[][] {
  const idOf = (stat: () => BigIntStats): FileId | undefined => attempt(() => fileIdOf(stat()));
  const names = attempt(() => readdirSync(process.platform === 'linux' ? '/proc/self/fd' : '/dev/fd'));
  const descriptors = names?.map(Number) ?? [];
  const ids = descriptors.map((descriptor) => idOf(() => fstatSync(descriptor, { bigint: true })));
  return paths.map((path) => {
    const id = idOf(() => statSync(path, { bigint: true }));
    return id ? descriptors.filter((_, i) => ids[i] === id) : [];
  });
}

const infoPath = (descriptor: number): string => `/proc/self/fdinfo/${descriptor}`;

/** Whether the system shows any lock that was taken through a descriptor. */
export function showsLocks(descriptor: number): boolean {
  return attempt(() => readFileSync(infoPath(descriptor), 'latin1').includes('\nlock:')) ?? false;
}

const listing = Buffer.allocUnsafeSlow(2048);

/** A POSIX lock of this process. Only Linux shows them, under the descriptor through which each was taken. */
export class PosixLock {
  readonly #info: number;
  readonly #lineEnd: string;

  private constructor(info: number, lastByte: number) {
    this.#info = info;
    this.#lineEnd = ` ${lastByte}\n`;
  }

  /** The lock whose range ends at a byte, if it was taken through one of these descriptors. */
  static find(descriptors: readonly number[], lastByte: number): PosixLock | undefined {
    for (const descriptor of descriptors) {
      const info = attempt(() => openSync(infoPath(descriptor), 'r'));
      if (info === undefined) continue;
      const lock = new PosixLock(info, lastByte);
      if (lock.isHeld()) return lock;
      lock.close();
    }
    return undefined;
  }

  isHeld(): boolean {
    const length = attempt(() => readSync(this.#info, listing, 0, listing.length, 0)) ?? 0;
    return listing.toString('latin1', 0, length).includes(this.#lineEnd);
  }

  /** Stops looking. The lock stays as it is. */
  close(): void {
    closeSync(this.#info);
  }
}
