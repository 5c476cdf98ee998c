import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export default function setUp() {
  const { TURBO_HASH, EDGEWISE_MACHINE } = process.env;

  // Turbo caches this run, and without `npm test` its hash does not say what the machine lacks.
  if (TURBO_HASH && !EDGEWISE_MACHINE) process.env.EDGEWISE_NO_SKIPS = '1';

  // Tests that start other processes run them on dist/. Turbo has made it once for all packages.
  const script = fileURLToPath(new URL('../tooling/packaging/bundle.js', import.meta.url));
  if (!TURBO_HASH) execFileSync(process.execPath, [script], { stdio: 'inherit' });
}
