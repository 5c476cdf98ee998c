import { ENTRIES } from '../../tooling/packaging/entries.js';

export default {
  name: 'Edgewise',
  tsconfig: '../../tsconfig.json',
  entryPoints: Object.values(ENTRIES).map((source) => `../../${source}`),
  plugin: ['./names.js'],
  readme: '../../README.md',
  projectDocuments: ['../../docs/*.md'],
  out: 'dist',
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
  validation: { notDocumented: true, invalidLink: true, invalidPath: true, notExported: true },
  treatWarningsAsErrors: true,
};
