import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { manifestOf, publishedFolders, ROOT } from '../workspace.js';
import { binary, run } from './run.js';

const MANIFEST = { private: true, type: 'module', allowScripts: { 'better-sqlite3': true } };

/** Strict, checking our declarations too, and with no @types package to lean on. */
const TSCONFIG = {
  compilerOptions: { target: 'ES2022', module: 'NodeNext', strict: true, skipLibCheck: false, types: [] },
};

/** Uses the root package, installed from a tarball or a URL, with a backend built on the separate core. */
export function checkRootInstall(project, specifier, coreTarball) {
  install(project, [specifier, coreTarball]);
  copyFileSync(join(ROOT, 'test/consumer/main.ts'), join(project, 'main.ts'));
  copyFileSync(join(ROOT, 'conformance/examples/map-backend.ts'), join(project, 'map-backend.ts'));
  checkEntries(project, ['.']);
  run(project, process.execPath, 'main.js');
  assert.throws(() => evaluate(project, "import 'edgewise/core/internal'"), /ERR_PACKAGE_PATH_NOT_EXPORTED/);
  checkCommand(project);
}

export function checkSingleInstalls(project, tarballs) {
  install(project, Object.values(tarballs));
  checkPins(project, Object.keys(tarballs));
  checkEntries(project, publishedFolders());
  checkCommand(project);
}

export function checkNodeAlone(project, tarballs) {
  installAlone(project, '@edgewise/node', tarballs);
  const program = `
    import { open } from '@edgewise/node';
    for (const url of ['memory:', 'sqlite:./graph.db', 'level:./graph']) {
      const db = await open(url);
      await db.addVertex('Person');
      console.log((await db.query('CALL algo.pageRank({})')).rows.length);
      await db.close();
    }`;
  assert.equal(evaluate(project, program).replace(/\D/g, ''), '111');
}

export function checkCommandAlone(project, tarballs) {
  installAlone(project, '@edgewise/cli', tarballs);
  checkCommand(project);
}

/** Installs one package as Yarn would, without peers. Overrides stand in for a registry that has the others. */
function installAlone(project, name, { [name]: tarball, ...others }) {
  install(project, ['--legacy-peer-deps', tarball], { overrides: others });
}

function install(project, args, settings = {}) {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), JSON.stringify({ ...MANIFEST, ...settings }));
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify(TSCONFIG));
  writeFileSync(join(project, 'people.csv'), '~id,~label,name:string\n1,Person,Ada\n');
  run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...args);
}

function evaluate(project, program) {
  return run(project, process.execPath, '--input-type=module', '--eval', program);
}

/** Each of our packages must ask for exactly its own version of the others. */
function checkPins(project, names) {
  for (const name of names) {
    const manifest = JSON.parse(readFileSync(join(project, 'node_modules', name, 'package.json'), 'utf8'));
    const needs = [manifest.dependencies, manifest.peerDependencies].flatMap((ranges = {}) =>
      Object.entries(ranges),
    );
    for (const [other, range] of needs.filter(([other]) => names.includes(other))) {
      assert.equal(range, manifest.version, `${name} asks for ${other}@${range}`);
    }
  }
}

/** Compiles the project, and loads every entry of the packages in the given folders. */
function checkEntries(project, folders) {
  const entries = folders.map(manifestOf).flatMap(({ name, exports = {} }) =>
    Object.keys(exports)
      .filter((subpath) => subpath !== './package.json')
      .map((subpath) => posix.join(name, subpath)),
  );
  const lines = entries.map((entry, index) => `export * as entry${index} from '${entry}';\n`);
  writeFileSync(join(project, 'entries.ts'), lines.join(''));
  run(project, binary('tsc'));
  run(project, process.execPath, 'entries.js');
}

function checkCommand(project) {
  const edgewise = (...args) => run(project, binary('edgewise', project), ...args);
  assert.equal(edgewise('--version').trim(), manifestOf('.').version);
  for (const url of ['command.db', 'level:./command']) {
    edgewise('import', url, 'people.csv');
    const query = ['query', url, 'MATCH (p:Person) RETURN p.name AS name'];
    assert.deepEqual(JSON.parse(edgewise(...query, '--format', 'json')), [{ name: 'Ada' }]);
    assert.match(edgewise(...query), /^Ada$/m);
    run(
      project,
      process.execPath,
      join(ROOT, 'test/consumer/interactive.js'),
      binary('edgewise', project),
      url,
    );
  }
}
