import { expect, test } from 'vitest';
import { ENTRIES } from './entries.js';
import { manifestOf, publishedFolders } from './workspace.js';

const root = manifestOf('.');
const packages = publishedFolders().map(manifestOf);

test.each(['dependencies', 'optionalDependencies'])(
  'the root has the %s of the packages, and no more',
  (field) => {
    const listed = (manifest) =>
      Object.entries(manifest[field] ?? {})
        .filter(([name]) => !name.startsWith('@edgewise/'))
        .map(([name, range]) => `${name}@${range}`);
    expect(new Set(listed(root))).toEqual(new Set(packages.flatMap(listed)));
  },
);

test('npm can install the root, which needs nothing of the workspace', () => {
  expect(JSON.stringify(root)).not.toContain('workspace:');
});

test('all packages have the version of the root', () => {
  expect(new Set(packages.map(({ version }) => version))).toEqual(new Set([root.version]));
});

test('each package takes core as a peer, and those that are installed alone bring it too', () => {
  const withCoreIn = (field) =>
    packages.filter((manifest) => manifest[field]?.['@edgewise/core']).map(({ name }) => name);
  expect(withCoreIn('peerDependencies')).toEqual(
    packages.map(({ name }) => name).filter((name) => name !== '@edgewise/core'),
  );
  expect(withCoreIn('dependencies')).toEqual(['@edgewise/node', '@edgewise/cli']);
});

test("the root exports each entry of each package, with its types, but for core's internal one", () => {
  const names = packages.flatMap(({ name, exports = {} }) =>
    Object.keys(exports).map((subpath) => name.replace('@edgewise/', '') + subpath.slice(1)),
  );
  expect(names).toContain('core/internal');
  const files = names
    .filter((name) => name !== 'core/internal')
    .map((name) => (name === 'node' ? 'index' : name));
  expect(Object.keys(ENTRIES).sort()).toEqual(files.sort());
  expect(root.exports).toEqual({
    ...Object.fromEntries(
      files.map((file) => [
        file === 'index' ? '.' : `./${file}`,
        { types: `./dist/${file}.d.ts`, default: `./dist/${file}.js` },
      ]),
    ),
    './package.json': './package.json',
  });
});
