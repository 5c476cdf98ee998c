import { ENTRIES } from '../../tooling/packaging/entries.js';
import { manifestOf, publishedFolders } from '../../tooling/packaging/workspace.js';

export default {
  name: 'Edgewise',
  tsconfig: '../../tsconfig.json',
  entryPoints: Object.values(ENTRIES).map((source) => `../../${source}`),
  plugin: ['./names.js', './playground-link.js'],
  readme: '../../README.md',
  projectDocuments: ['../../docs/*.md'],
  out: 'dist',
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
  validation: { notDocumented: true, invalidLink: true, invalidPath: true },
  packagesRequiringDocumentation: publishedFolders().map((folder) => manifestOf(folder).name),
  treatWarningsAsErrors: true,
};
