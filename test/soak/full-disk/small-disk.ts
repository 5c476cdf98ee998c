import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { scratchFolder } from '../../command.js';
import { lacking } from '../../needs.js';

const NAMESPACE = ['--user', '--map-root-user', '--mount'];
const SIZE = 24 * 2 ** 20;
const BALLAST = 'ballast';
const ZEROS = Buffer.alloc(SIZE);

export const canMount =
  spawnSync('unshare', [...NAMESPACE, 'mount', '-t', 'tmpfs', 'tmpfs', tmpdir()]).status === 0 ||
  lacking('This system does not let a user mount a tmpfs in a namespace of its own.');

/** A tmpfs that one process and its children see, and that goes with them. */
export class SmallDisk {
  /** Where they see it. */
  readonly folder: string;
  /** Mounts it, and runs the command that follows. */
  readonly launcher: string[];

  constructor() {
    const parent = scratchFolder();
    // A server may run as another user.
    chmodSync(parent, 0o777);
    this.folder = join(parent, 'disk');
    mkdirSync(this.folder);
    const script = `mount -t tmpfs -o size=${SIZE} tmpfs "$0" && : > "$0/${BALLAST}" && echo $$ > "$0.pid" && exec "$@"`;
    this.launcher = ['unshare', ...NAMESPACE, 'sh', '-c', script, this.folder];
  }

  /** Takes up all of it but so many bytes. */
  fill(room: number): void {
    const ballast = this.#reach(BALLAST);
    try {
      writeFileSync(ballast, ZEROS, { flag: 'r+' });
    } catch (error) {
      if (error.code !== 'ENOSPC') throw error;
    }
    truncateSync(ballast, Math.max(0, statSync(ballast).size - room));
  }

  free(): void {
    truncateSync(this.#reach(BALLAST));
  }

  /** The bytes in all files whose paths start like this. */
  sizeOf(start: string): number {
    const paths = readdirSync(this.#reach('.'), { recursive: true, encoding: 'utf8' });
    return paths.reduce(
      (sum, path) => sum + (path.startsWith(start) ? statSync(this.#reach(path)).size : 0),
      0,
    );
  }

  #reach(name: string) {
    return join('/proc', readFileSync(`${this.folder}.pid`, 'utf8').trim(), 'root', this.folder, name);
  }
}
