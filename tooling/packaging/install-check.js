// Installs Edgewise outside the checkout in each way that people can, and uses it there.
// With --quick it installs only the root's tarball, and @edgewise/node alone.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  checkCommandAlone,
  checkNodeAlone,
  checkRootInstall,
  checkSingleInstalls,
} from './install-check/consumers.js';
import { copyAsRepository, lintTarballs, packPackages, packRoot } from './install-check/packing.js';
import { offerBuiltSqlite } from './install-check/prebuild.js';

const scratch = mkdtempSync(join(tmpdir(), 'edgewise-install-'));

function step(title, work) {
  const start = performance.now();
  try {
    const result = work();
    console.log(`ok    ${title} (${Math.round((performance.now() - start) / 1000)} s)`);
    return result;
  } catch (error) {
    console.error(`FAIL  ${title}\n${error.message}\n`);
    process.exitCode = 1;
    return undefined;
  }
}

offerBuiltSqlite(join(scratch, 'prebuilds'));
const repository = copyAsRepository(join(scratch, 'repository'));
const root = step('Pack the root', () => packRoot(repository, scratch));
const packages = step('Build and pack each package', () => packPackages(scratch));
if (root && packages) {
  const core = packages['@edgewise/core'];
  const gitUrl = `git+${pathToFileURL(repository).href}`;
  step('Install the tarball', () => checkRootInstall(join(scratch, 'from-tarball'), root, core));
  step('Install @edgewise/node alone', () => checkNodeAlone(join(scratch, 'node-alone'), packages));
  if (!process.argv.includes('--quick')) {
    step('publint and attw', () => lintTarballs([root, ...Object.values(packages)]));
    step('Install from git', () => checkRootInstall(join(scratch, 'from-git'), gitUrl, core));
    step('Install the single packages', () => checkSingleInstalls(join(scratch, 'from-packages'), packages));
    step('Install @edgewise/cli alone', () => checkCommandAlone(join(scratch, 'cli-alone'), packages));
  }
}

if (process.exitCode) console.error(`What was packed and installed is in ${scratch}`);
else rmSync(scratch, { recursive: true, force: true });
