import { fileURLToPath } from 'node:url';
import { OPTIONS } from '../../../test/stores.js';

/** Where another process finds the package `edgewise`. */
export const cwd = fileURLToPath(new URL('../../../', import.meta.url));

/** For a program that has the file's `backend`, and the `options` of a store. */
export const nodeArguments = (path: string, program: string) => [
  '--input-type=module',
  '--eval',
  `import { sqlite } from 'edgewise/sqlite';
   const backend = sqlite(${JSON.stringify(path)}), options = ${JSON.stringify(OPTIONS)};
   ${program}`,
];
