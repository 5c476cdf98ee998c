import { build } from 'esbuild';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('.', import.meta.url));

/** Classic scripts and an inlined worker, since a page that is opened as a file may load nothing else. */
const OPTIONS = {
  absWorkingDir: FOLDER,
  tsconfig: 'tsconfig.json',
  outdir: 'dist',
  bundle: true,
  minify: true,
  format: 'iife',
  target: ['chrome123', 'firefox121', 'safari17.5'],
  loader: { '.cypher': 'text' },
  legalComments: 'none',
  logLevel: 'warning',
  metafile: true,
  write: false,
};

/**
 * The files of the page, by their paths in a folder.
 * @param {'explorer' | 'playground'} kind - Whether its graph is on a server, or in the page itself.
 */
export async function pageFiles(kind, folder) {
  const worker = await build({ ...OPTIONS, entryPoints: ['src/picture/layout-worker.ts'] });
  const page = await build({
    ...OPTIONS,
    entryPoints: [`src/${kind}.ts`, 'src/styles/page.css'].map((source) => ({ in: source, out: 'explorer' })),
    define: { LAYOUT_WORKER: JSON.stringify(worker.outputFiles[0].text) },
  });
  const files = [
    ...page.outputFiles.map(({ path, text }) => [basename(path), text]),
    ['licenses.txt', licencesOf(Object.keys({ ...worker.metafile.inputs, ...page.metafile.inputs }))],
    ['index.html', readFileSync(join(FOLDER, 'src/index.html'), 'utf8')],
  ];
  return new Map(files.map(([name, text]) => [join(folder, name), text]));
}

/** The licences of the libraries that are bundled, which ask to be passed on with them. */
function licencesOf(inputs) {
  const libraries = new Set(inputs.flatMap((path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const texts = Array.from(libraries, (library) => {
    const read = (name) => readFileSync(join(FOLDER, library, name), 'utf8');
    const { name, version, license } = JSON.parse(read('package.json'));
    const file = readdirSync(join(FOLDER, library)).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? read(file).trim() : ''}\n`;
  });
  return texts.sort().join(`\n${'-'.repeat(80)}\n\n`);
}
