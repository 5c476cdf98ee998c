/** The files of the root package's dist/, each with its source. */
export const ENTRIES = {
  index: 'packages/node/src/index.ts',
  core: 'packages/core/src/index.ts',
  'core/storage': 'packages/core/src/storage.ts',
  'core/plugin': 'packages/core/src/plugin.ts',
  memory: 'packages/memory/src/index.ts',
  level: 'packages/level/src/index.ts',
  sqlite: 'packages/sqlite/src/index.ts',
  postgres: 'packages/postgres/src/index.ts',
  io: 'packages/io/src/index.ts',
  algorithms: 'packages/algorithms/src/index.ts',
  search: 'packages/search/src/index.ts',
  conformance: 'conformance/src/index.ts',
};

/** The command, which is in dist/ too but cannot be imported. */
export const COMMAND = { cli: 'apps/cli/src/main.ts' };
