import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Tests that start other processes run them on dist/. */
export default function bundle() {
  const script = fileURLToPath(new URL('../tooling/packaging/bundle.js', import.meta.url));
  execFileSync(process.execPath, [script], { stdio: 'inherit' });
}
