import { invalidArgument } from '@edgewise/core/internal';

/** What follows the scheme in the URL of a store on disk. */
export interface FileUrl {
  readonly path: string;
  readonly parameters: ReadonlyMap<string, string>;
}

/** A `?` starts the parameters only if a name follows it, so that `why?.db` is a path. */
const PARAMETERS = /\?(?=[a-z_][\w-]*(?:[=&]|$))/i;
const CREDENTIALS = /^\/\/[^/\\]*:[^/\\]*@/;

/**
 * Takes the path as it is written, without percent-decoding, since programs build these URLs by joining
 * a scheme and a path.
 * @param known - The parameters that the scheme has.
 */
export function parseFileUrl(scheme: string, rest: string, known: readonly string[]): FileUrl {
  if (CREDENTIALS.test(rest)) throw invalidArgument(`A ${scheme}: URL takes no user, password or host`);
  const start = rest.search(PARAMETERS);
  if (start < 0) return { path: pathOf(rest), parameters: new Map() };
  return {
    path: pathOf(rest.slice(0, start)),
    parameters: parametersOf(scheme, rest.slice(start + 1), known),
  };
}

/**
 * What follows the scheme in the URL for a bare path. In a URL, two slashes are no part of the path, so a
 * path that starts with two of its own needs two more.
 */
export function afterSchemeFor(barePath: string): string {
  if (!/^\/\/[^/]/.test(barePath) || CREDENTIALS.test(barePath)) return barePath;
  const { existsSync } = process.getBuiltinModule('node:fs');
  const [written] = barePath.split(PARAMETERS);
  const stripped = pathOf(written);
  if (existsSync(written) || !existsSync(stripped)) return `//${barePath}`;
  // Edgewise 0.1.0 stored the graph there, and it must still be found.
  const found = process.getBuiltinModule('node:path').resolve(stripped);
  process.emitWarning(
    `There is nothing at ${written}, so ${found} is used. Name it by that path, or move it`,
  );
  return barePath;
}

function pathOf(written: string): string {
  const path = written.replace(/^\/\//, '');
  if (path.startsWith('~/')) return process.getBuiltinModule('node:os').homedir() + path.slice(1);
  return process.platform === 'win32' ? path.replace(/^\/(?=[a-z]:)/i, '') : path;
}

function parametersOf(scheme: string, query: string, known: readonly string[]): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const [name, value] of new URLSearchParams(query)) {
    if (!known.includes(name)) {
      const choice = known.length > 0 ? `It has: ${known.join(', ')}` : 'It has none';
      throw invalidArgument(`A ${scheme}: URL has no parameter ${JSON.stringify(name)}. ${choice}`);
    }
    if (parameters.has(name)) throw invalidArgument(`The parameter ${name} is in the URL twice`);
    if (value === '') throw invalidArgument(`The parameter ${name} of the URL has no value`);
    parameters.set(name, value);
  }
  return parameters;
}
