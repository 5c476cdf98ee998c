// Measures what the main benchmark does not: npm run bench:scenarios -- [name ...]
// A file in scenarios/ default-exports `async ({ edgewise, folder }) => figures`. Each runs in a process of
// its own. N in the environment sets the number of vertices.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { importProduct } from './modules.js';
import { formatFigures } from './report.js';

const known = readdirSync(new URL('scenarios', import.meta.url))
  .filter((file) => !file.startsWith('_'))
  .map((file) => basename(file, '.js'));
const names = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = names.filter((name) => !known.includes(name));
if (unknown.length > 0) throw new Error(`Unknown: ${unknown.join(', ')}. Known: ${known.join(', ')}`);

if (names.length > 1) {
  for (const name of names) execFileSync(process.execPath, [process.argv[1], name], { stdio: 'inherit' });
} else {
  const folder = mkdtempSync(join(tmpdir(), 'edgewise-bench-'));
  try {
    const { default: scenario } = await import(`./scenarios/${names[0]}.js`);
    const edgewise = (subpath) => importProduct(subpath ? `edgewise/${subpath}` : 'edgewise');
    console.log(`${names[0]}\n${formatFigures(await scenario({ edgewise, folder }))}\n`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
