import { StorageError } from '@edgewise/core';
import { describeInput, invalidArgument } from '@edgewise/core/internal';
import type { Backend } from '@edgewise/core/storage';
import { join } from 'node:path';
import { exists } from '../open.js';

/** The kinds of store that a directory of graphs may hold. */
export type StoreKind = 'sqlite' | 'level';

/** Where a named graph is, or would be. */
export interface GraphFile {
  readonly name: string;
  readonly kind: StoreKind;
  readonly path: string;
}

const ENDINGS: Readonly<Record<StoreKind, string>> = { sqlite: '.db', level: '.level' };
const KINDS = Object.keys(ENDINGS) as StoreKind[];

/** Text, because compiling its Unicode classes would slow each start. */
const NAME = String.raw`^[\p{L}\p{N}_](?:[\p{L}\p{M}\p{N}_ .-]*[\p{L}\p{M}\p{N}_-])?$`;
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i;
const MAX_NAME_BYTES = 200;

function isName(name: unknown): name is string {
  if (typeof name !== 'string' || Buffer.byteLength(name) > MAX_NAME_BYTES) return false;
  return new RegExp(NAME, 'u').test(name) && !name.includes('..') && !WINDOWS_DEVICE.test(name);
}

export function checkName(name: string): void {
  if (isName(name)) return;
  throw invalidArgument(
    `${describeInput(name)} cannot be the name of a graph. A name is never a path or a device: it has up to ` +
      `${MAX_NAME_BYTES} bytes of letters, digits, _ and -, with spaces or single dots between them`,
  );
}

export function fileFor(directory: string, name: string, kind: StoreKind): GraphFile {
  return { name, kind, path: join(directory, name + ENDINGS[kind]) };
}

/** The path goes to the backend as it is, as a URL would give a meaning to a `?` in it. */
export async function backendOf({ kind, path }: GraphFile): Promise<Backend> {
  if (kind === 'level') return (await import('@edgewise/level')).level(path);
  return (await import('@edgewise/sqlite')).sqlite(path);
}

/** The graphs of a directory whose names pass a test, by name. What else it holds is passed over. */
export async function findGraphs(directory: string, test: (name: string) => boolean): Promise<GraphFile[]> {
  const found: GraphFile[] = [];
  for (const entry of await entriesOf(directory)) {
    const kind = KINDS.find((candidate) => entry.endsWith(ENDINGS[candidate]));
    const name = kind && entry.slice(0, -ENDINGS[kind].length);
    if (!kind || !isName(name) || !test(name)) continue;
    const file = fileFor(directory, name, kind);
    if (await holdsGraph(file)) found.push(file);
  }
  return found.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
}

async function holdsGraph(file: GraphFile): Promise<boolean> {
  try {
    return await exists(await backendOf(file));
  } catch (error) {
    if (error instanceof StorageError && error.code === 'INVALID_FORMAT') return false;
    throw error;
  }
}

async function entriesOf(directory: string): Promise<string[]> {
  const { readdir } = await import('node:fs/promises');
  try {
    return await readdir(directory);
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw unusable(directory, cause);
  }
}

export function unusable(directory: string, cause: unknown): StorageError {
  const { code } = cause as NodeJS.ErrnoException;
  return new StorageError('IO', `${directory} cannot be used as a directory of graphs (${code})`, { cause });
}
