import { ENTRIES } from '../../tooling/packaging/entries.js';
import { readFileSync } from 'node:fs';

const readme = readFileSync(new URL('../../README.md', import.meta.url), 'utf8');
const pages = readme.slice(readme.indexOf('## The manual')).match(/docs\/[\w-]+\.md/g);

export default {
  name: 'Edgewise',
  tsconfig: '../../tsconfig.json',
  entryPoints: Object.values(ENTRIES).map((source) => `../../${source}`),
  plugin: ['./comments.js', './names.js', './playground-link.js'],
  readme: '../../README.md',
  // In the order of the README's table.
  projectDocuments: pages.map((page) => `../../${page}`),
  sortEntryPoints: false,
  out: 'dist',
  customCss: 'site.css',
  headings: { readme: false },
  navigation: { includeFolders: false },
  // `npm run typecheck` does that.
  skipErrorChecking: true,
  excludeInternal: true,
  excludeExternals: true,
  disableSources: true,
  highlightLanguages: [
    'typescript',
    'javascript',
    'json',
    'bash',
    'console',
    'cypher',
    'sql',
    'csv',
    'xml',
    'yaml',
    'groovy',
  ],
  // Types that only serve others, such as those that follow Gremlin's steps, are not exported on purpose.
  validation: { notExported: false, invalidLink: true, invalidPath: true, rewrittenLink: true },
  treatWarningsAsErrors: true,
};
