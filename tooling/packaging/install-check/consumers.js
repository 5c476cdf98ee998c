import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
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
  checkCommand(project);
}

export function checkSingleInstalls(project, tarballs) {
  install(project, Object.values(tarballs));
  checkEntries(project, publishedFolders());
  checkCommand(project);
}

function install(project, specifiers) {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), JSON.stringify(MANIFEST));
  writeFileSync(join(project, 'tsconfig.json'), JSON.stringify(TSCONFIG));
  writeFileSync(join(project, 'people.csv'), '~id,~label,name:string\n1,Person,Ada\n');
  run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...specifiers);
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
