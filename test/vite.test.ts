import { symlinkSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build, preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { hasChromium, openPage } from './browser.js';
import { ROOT, scratchFolder } from './command.js';

const PROGRAM = `
  import { Graph } from 'edgewise/core';
  import { memory } from 'edgewise/memory';

  const db = await Graph.open(memory());
  await db.query("CREATE (:Person {name: 'Ada'})-[:KNOWS]->(:Person {name: 'Bo'})");
  const { rows } = await db.query("MATCH (p)-->(q) WHERE p.name =~ 'A.*' RETURN q.name AS name");
  document.body.textContent = JSON.stringify(rows);`;

test.runIf(hasChromium())(
  'core with the memory backend bundles under Vite with no polyfills, and runs',
  async () => {
    const root = scratchFolder();
    mkdirSync(join(root, 'node_modules'));
    symlinkSync(ROOT, join(root, 'node_modules/edgewise'), 'junction');
    writeFileSync(join(root, 'main.js'), PROGRAM);
    writeFileSync(
      join(root, 'index.html'),
      '<link rel="icon" href="data:,"><script type="module" src="main.js"></script>',
    );

    const { output } = await build({ root, configFile: false, logLevel: 'error' });
    const chunks = output.filter(({ type }) => type === 'chunk');
    // Vite puts an empty module of this name in the place of each of Node's.
    expect(
      chunks.flatMap(({ moduleIds }) => moduleIds).filter((id) => id.includes('browser-external')),
    ).toEqual([]);

    const server = await preview({ root, configFile: false, preview: { host: '127.0.0.1', port: 0 } });
    onTestFinished(() => server.close());
    const page = await openPage(server.resolvedUrls.local[0]);
    await expect.poll(() => page.textContent('body'), { timeout: 30_000 }).toBe('[{"name":"Bo"}]');

    const html = output.find(({ fileName }) => fileName === 'index.html').source;
    const kB = (content) => Math.round(Buffer.byteLength(content) / 1000);
    console.table(
      chunks.map(({ name, fileName, code }) => ({
        chunk: name,
        loads: html.includes(fileName) ? 'at once' : 'lazily',
        'minified kB': kB(code),
        'gzipped kB': kB(gzipSync(code)),
      })),
    );
  },
);
