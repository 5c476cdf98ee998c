import type Driver from 'better-sqlite3';
import { createRequire } from 'node:module';

interface Loaded {
  readonly Database: typeof Driver;
  readonly nativeBinding: string | undefined;
}

let loaded: Loaded | undefined;

export function openDatabase(source: string | Buffer, options: Driver.Options): Driver.Database {
  const { Database, nativeBinding } = (loaded ??= load());
  return new Database(source, { ...options, nativeBinding });
}

/** Where another thread finds the same copy of the driver. */
export function driverFiles(): { main: string; nativeBinding: string | undefined } {
  const { nativeBinding } = (loaded ??= load());
  return { main: createRequire(import.meta.url).resolve('better-sqlite3'), nativeBinding };
}

/** Both save start-up time: `import` would scan the driver's source, and the driver would search for its addon. */
function load(): Loaded {
  const require = createRequire(import.meta.url);
  const Database = require('better-sqlite3') as typeof Driver;
  try {
    return { Database, nativeBinding: require.resolve('better-sqlite3/build/Release/better_sqlite3.node') };
  } catch {
    return { Database, nativeBinding: undefined };
  }
}
