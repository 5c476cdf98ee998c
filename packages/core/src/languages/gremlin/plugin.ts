import type { LazyPlugin } from '../../engine/plugin.js';

const name = '@edgewise/gremlin';

export const GREMLIN_PLUGIN: LazyPlugin = {
  name,
  prefixes: [],
  languages: ['gremlin'],
  load: async () => ({ name, languages: [(await import('./language.js')).GREMLIN] }),
};
