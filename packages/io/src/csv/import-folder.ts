import { ImportError } from '@edgewise/core';
import { realpath } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import { unreadable } from '../files/input-file.js';

/**
 * The real path of a file that a query names, if it lies in the folder. `file:///a.csv` and `a.csv` are both
 * the file `a.csv` in it, and so is that file's full path.
 */
export async function locateInFolder(folder: string | undefined, url: string): Promise<string> {
  const refusal = (message: string): ImportError => new ImportError('NOT_ALLOWED', message, { file: url });
  if (folder === undefined)
    throw refusal(
      'LOAD CSV reads only from a folder that is allowed, and none is. Open the graph with the option importFolder',
    );

  const scheme = /^([a-z][a-z\d+.-]+):/i.exec(url)?.[1].toLowerCase();
  if (scheme !== undefined && scheme !== 'file')
    throw refusal('LOAD CSV reads only files in the import folder, and never from the network');
  const path = scheme ? pathOfUrl(url) : url;
  if (path === undefined || path.includes('\0')) throw refusal('Expected a URL such as file:///people.csv');
  if (path.split(/[\\/]/).includes('..')) throw refusal('LOAD CSV takes no path with .. in it');

  const resolved = (location: string, file: string): Promise<string> =>
    realpath(location).catch((cause: unknown) => {
      throw unreadable(file, cause);
    });
  const root = await resolved(folder, folder);
  const isFull = isAbsolute(path) && (isInside(folder, path) || isInside(root, path));
  const real = await resolved(isFull ? path : join(root, path), url);
  if (!isInside(root, real)) throw refusal('This is a link that leads out of the import folder');
  return real;
}

/** `undefined` if it names another host, or is malformed. */
function pathOfUrl(url: string): string | undefined {
  const [, host = '', path = ''] = /^file:(?:\/\/([^/]*))?(.*)$/is.exec(url) ?? [];
  try {
    return ['', 'localhost'].includes(host) ? decodeURIComponent(path) : undefined;
  } catch {
    return undefined;
  }
}

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}
