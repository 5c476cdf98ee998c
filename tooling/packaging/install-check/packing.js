import { cpSync, existsSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { manifestOf, publishedFolders, ROOT } from '../workspace.js';
import { binary, run } from './run.js';

/** Commits a copy of the working tree, so that the check covers changes that are not committed yet. */
export function copyAsRepository(folder) {
  const paths = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const path of paths) {
    if (path !== '' && existsSync(join(ROOT, path))) cpSync(join(ROOT, path), join(folder, path));
  }
  const settings = ['user.name=Install check', 'user.email=', 'commit.gpgsign=false'].flatMap((pair) => [
    '-c',
    pair,
  ]);
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(folder, 'git', ...settings, 'commit', '--quiet', '--message', 'Copy the working tree');
  return folder;
}

/** Packs in the copy, as packing clears dist/ of files that tests in the checkout may be using. */
export function packRoot(repository, destination) {
  const modules = join(repository, 'node_modules');
  symlinkSync(join(ROOT, 'node_modules'), modules);
  run(repository, 'npm', 'pack', '--pack-destination', destination);
  rmSync(modules);
  return tarballOf('.', destination);
}

/** Gives the tarballs by the names of their packages. */
export function packPackages(destination) {
  const folders = publishedFolders();
  run(ROOT, process.execPath, 'tooling/packaging/turbo.js', 'build', '--output-logs=errors-only');
  const filters = folders.map((folder) => `--filter=./${folder}`);
  run(ROOT, binary('pnpm'), ...filters, 'pack', '--pack-destination', destination);
  return Object.fromEntries(
    folders.map((folder) => [manifestOf(folder).name, tarballOf(folder, destination)]),
  );
}

export function lintTarballs(tarballs) {
  for (const tarball of tarballs) {
    run(ROOT, binary('publint'), 'run', tarball, '--strict');
    run(ROOT, binary('attw'), tarball, '--profile', 'esm-only', '--no-definitely-typed');
  }
}

function tarballOf(folder, destination) {
  const { name, version } = manifestOf(folder);
  return join(destination, `${name.replace('@', '').replace('/', '-')}-${version}.tgz`);
}
