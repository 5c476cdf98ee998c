import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const { paths } = JSON.parse(readFileSync(new URL('tsconfig.json', import.meta.url), 'utf8')).compilerOptions;

const ALL = '{packages,apps,conformance,tooling,test}/**/*.test.ts';

/** These replace or reload modules, which other files must not see. */
const OWN_MODULES = ['test/migration.test.ts', 'packages/core/src/values/temporal/temporal.test.ts'];

export default defineConfig({
  resolve: {
    // Tests run on the sources, so that no package has to be built first.
    alias: Object.entries<string[]>(paths).map(([name, [path]]) => ({
      find: new RegExp(`^${name}$`),
      replacement: fileURLToPath(new URL(path, import.meta.url)),
    })),
  },
  test: {
    globalSetup: 'test/global-setup.ts',
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      // Loading the sources anew for each file would take longer than most of the tests do.
      {
        extends: true,
        test: {
          name: 'shared',
          include: [ALL],
          exclude: ['**/node_modules/**', ...OWN_MODULES],
          isolate: false,
        },
      },
      { extends: true, test: { name: 'isolated', include: OWN_MODULES } },
    ],
  },
});
