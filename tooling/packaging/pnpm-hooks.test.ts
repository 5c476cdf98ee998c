import { mkdirSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../test/command.js';
import { hooks } from './pnpm-hooks.cjs';

/** Installs a Node of ABI 115 that is started through a link, with headers of the given ABI if there is one. */
function installNode(headersAbi?: number) {
  const folder = realpathSync(scratchFolder());
  const prefix = join(folder, 'opt/node');
  mkdirSync(join(prefix, 'bin'), { recursive: true });
  writeFileSync(join(prefix, 'bin/node'), '');
  symlinkSync(join(prefix, 'bin/node'), join(folder, 'node'));
  if (headersAbi) {
    mkdirSync(join(prefix, 'include/node'), { recursive: true });
    writeFileSync(
      join(prefix, 'include/node/node_version.h'),
      `#define NODE_MODULE_VERSION NODE_EMBEDDER_MODULE_VERSION\n#else\n#define NODE_MODULE_VERSION ${headersAbi}\n`,
    );
  }
  return { prefix, node: { execPath: join(folder, 'node'), versions: { modules: '115' } } };
}

const settingsFor = (node, rawConfig = {}) => hooks.updateConfig({ rawConfig }, node).rawConfig;

test('addons are compiled against the headers of the running Node', () => {
  const { prefix, node } = installNode(115);
  expect(settingsFor(node)).toEqual({ nodedir: prefix });
});

test("the user's nodedir stays", () => {
  expect(settingsFor(installNode(115).node, { nodedir: '/mine' })).toEqual({ nodedir: '/mine' });
});

test.each([
  ['are missing', undefined],
  ['belong to another Node', 108],
])('headers are left to node-gyp where the local ones %s', (_, abi) => {
  expect(settingsFor(installNode(abi).node)).toEqual({});
});
