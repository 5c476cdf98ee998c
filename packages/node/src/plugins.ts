import type { LazyPlugin } from '@edgewise/core/internal';
import { resolve } from 'node:path';

/** The plug-ins that `open` gives every graph. Each `load` is a dynamic import, so that none slows the start. */
export const PLUGINS: readonly LazyPlugin[] = [
  {
    name: 'algorithms',
    prefixes: ['algo.'],
    load: async () => (await import('@edgewise/algorithms')).algorithmsPlugin(),
  },
  {
    name: 'search',
    prefixes: ['db.index.'],
    load: async () => (await import('@edgewise/search')).searchPlugin(),
  },
];

/** The plug-in of `LOAD CSV`. The folder is fixed now, as the working directory may change before it is loaded. */
export function lazyIoPlugin(folder: string | undefined): LazyPlugin {
  const importFolder = folder && resolve(folder);
  const load: LazyPlugin['load'] = async () => (await import('@edgewise/io')).ioPlugin({ importFolder });
  return { name: 'io', prefixes: ['csv.'], load };
}
