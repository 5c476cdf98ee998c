import type { Backend } from '@edgewise/core';
import { invalidArgument } from '@edgewise/core/internal';
import { parseFileUrl } from './file-url.js';
import { checkPostgresParameters } from './postgres-url.js';

/** Makes the backend for a URL, which it is given whole. */
export type BackendResolver = (url: string) => Backend | Promise<Backend>;

/** The backends that come with Edgewise. The code of each is loaded when it is first used. */
export const SCHEMES: Readonly<Record<string, BackendResolver>> = {
  async memory(url) {
    if (parseFileUrl('memory', afterScheme(url), []).path !== '') {
      throw invalidArgument("Nothing may follow 'memory:'. Each opening of it gives a new, empty graph");
    }
    return (await import('@edgewise/memory')).memory();
  },
  async sqlite(url) {
    const { path, parameters } = parseFileUrl('sqlite', afterScheme(url), ['graph']);
    return (await import('@edgewise/sqlite')).sqlite(path, { graph: parameters.get('graph') });
  },
  async level(url) {
    const { path, parameters } = parseFileUrl('level', afterScheme(url), ['verifyTables']);
    const verify = parameters.get('verifyTables') ?? 'true';
    if (verify !== 'true' && verify !== 'false') {
      throw invalidArgument(
        `The parameter verifyTables must be true or false, not ${JSON.stringify(verify)}`,
      );
    }
    return (await import('@edgewise/level')).level(path, { verifyTables: verify === 'true' });
  },
  postgres,
  postgresql: postgres,
};

async function postgres(url: string): Promise<Backend> {
  const backend = (await import('@edgewise/postgres')).postgres(url);
  checkPostgresParameters(url);
  return backend;
}

function afterScheme(url: string): string {
  return url.slice(url.indexOf(':') + 1);
}
