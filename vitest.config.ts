import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const { paths } = JSON.parse(readFileSync(new URL('tsconfig.json', import.meta.url), 'utf8')).compilerOptions;

export default defineConfig({
  resolve: {
    // Tests run on the sources, so that no package has to be built first.
    alias: Object.entries<string[]>(paths).map(([name, [path]]) => ({
      find: new RegExp(`^${name}$`),
      replacement: fileURLToPath(new URL(path, import.meta.url)),
    })),
  },
  test: {
    include: ['{packages,apps,conformance,tooling,test}/**/*.test.ts'],
    globalSetup: 'test/global-setup.ts',
    // Loading the sources anew for each file would take longer than the tests do.
    isolate: false,
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
