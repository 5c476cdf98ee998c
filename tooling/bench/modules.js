import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const manifest = fileURLToPath(new URL('peers/package.json', import.meta.url));
const cache = fileURLToPath(new URL('../../node_modules/.cache/bench-peers', import.meta.url));
const folder = resolve(process.env.PEERS_DIR ?? cache);

/** Installs the peers, unless they are there. They are large, so nothing but the benchmark does. */
export function installPeers() {
  const { dependencies } = JSON.parse(readFileSync(manifest, 'utf8'));
  if (Object.keys(dependencies).every((name) => existsSync(join(folder, 'node_modules', name)))) return;
  console.error(`Installing the peers in ${folder}`);
  mkdirSync(folder, { recursive: true });
  copyFileSync(manifest, join(folder, 'package.json'));
  execFileSync('npm', ['install', '--prefix', folder], {
    cwd: folder,
    stdio: ['ignore', 2, 2],
    shell: process.platform === 'win32',
  });
}

export const requirePeer = (name) => createRequire(join(folder, 'package.json'))(name);

/** Imports `edgewise`, or one of its subpaths, from the checkout's dist/. */
export const importProduct = (name) => import(name);
