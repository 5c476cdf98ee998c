import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { manifestOf, ROOT } from '../workspace.js';
import { run } from './run.js';

const DRIVER = 'node_modules/better-sqlite3';

/**
 * Lets later installs take the checkout's binary of better-sqlite3 rather than compile their own, which takes
 * minutes. Its install script looks for an archive of this name in the folder that this variable names.
 */
export function offerBuiltSqlite(folder) {
  const { platform, arch, versions } = process;
  const name = `better-sqlite3-v${manifestOf(DRIVER).version}-node-v${versions.modules}-${platform}-${arch}.tar.gz`;
  mkdirSync(folder);
  run(join(ROOT, DRIVER), 'tar', '-czf', join(folder, name), 'build/Release/better_sqlite3.node');
  process.env.npm_config_better_sqlite3_local_prebuilds = folder;
}
