import { type Backend, StorageError } from '@edgewise/core';
import { describeInput, invalidArgument, OBJECT, type Rule } from '@edgewise/core/internal';
import { afterSchemeFor, parseFileUrl } from './file-url.js';
import { type BackendResolver, SCHEMES } from './schemes.js';

/** How a URL is turned into a backend. */
export interface LocateOptions {
  /**
   * Further URL schemes, each with the function that makes its backend. They go before the built-in ones.
   *
   * @example
   * ```ts
   * await open('redis://localhost/0', { backends: { redis: (url) => redisBackend(url) } });
   * ```
   */
  readonly backends?: Readonly<Record<string, BackendResolver>>;
}

export const BACKENDS: Rule = {
  expected: 'an object with a function for each URL scheme',
  test: (value) =>
    OBJECT.test(value) && Object.values(value as object).every((item) => typeof item === 'function'),
};

/** One letter before a colon is a Windows drive. */
const SCHEME = /^([a-z][a-z0-9+.-]+):/i;

/** Finds the backend that a URL names. No message shows more than the scheme, as a password may follow. */
export async function locate(
  target: string | Backend,
  backends: LocateOptions['backends'],
): Promise<Backend> {
  if (isBackend(target)) return target;
  if (typeof target !== 'string' || target === '') {
    throw invalidArgument(
      `A graph is named by a URL such as 'sqlite:./graph.db', or by a backend, not by ${describeInput(target)}`,
    );
  }
  const resolvers = new Map(Object.entries(SCHEMES));
  for (const [name, resolver] of Object.entries(backends ?? {})) resolvers.set(schemeNamed(name), resolver);

  const url = isUrl(target) ? target : `sqlite:${afterSchemeFor(target)}`;
  const scheme = SCHEME.exec(url)?.[1].toLowerCase();
  const resolve = scheme === undefined ? undefined : resolvers.get(scheme);
  if (!resolve) throw unknownScheme(scheme, [...resolvers.keys()]);
  const backend: unknown = await resolve(url);
  if (isBackend(backend)) return backend;
  throw invalidArgument(`The function for the scheme ${scheme}: gave something that is not a backend`);
}

/** Finds the backend for a backup. A path is a store of the source's kind if there is such a thing, else SQLite. */
export async function locateBackup(
  target: string,
  source: Backend,
  backends: LocateOptions['backends'],
): Promise<Backend> {
  // For SQLite, the path is read just as `open` will read it.
  if (isUrl(target) || !source.at || source.name === 'sqlite') return locate(target, backends);
  return source.at(parseFileUrl(source.name, afterSchemeFor(target), []).path);
}

function isUrl(target: string): boolean {
  return SCHEME.test(target) || target.includes('://');
}

function isBackend(candidate: unknown): candidate is Backend {
  return typeof (candidate as Backend | null | undefined)?.open === 'function';
}

function schemeNamed(name: string): string {
  const scheme = name.replace(/:$/, '');
  if (SCHEME.exec(`${scheme}:`)?.[1] === scheme) return scheme.toLowerCase();
  throw invalidArgument(
    `${JSON.stringify(name)} in the option backends cannot be a URL scheme, which is a letter and then ` +
      'one or more letters, digits, or any of + . -',
  );
}

function unknownScheme(scheme: string | undefined, known: readonly string[]): StorageError {
  const fault = scheme ? `There is no backend for the scheme ${scheme}:` : 'The URL starts with no scheme';
  const list = known.map((name) => `${name}:`).join(' ');
  return new StorageError(
    'UNKNOWN_BACKEND',
    `${fault} (the known ones are ${list}). For a SQLite file with a colon in its name, start with ./`,
  );
}
