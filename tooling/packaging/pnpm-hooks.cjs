// pnpm runs these hooks for each of its commands. The lock file holds this file's checksum: after a change
// here, run `npx pnpm install`.
const { existsSync, readFileSync, realpathSync } = require('node:fs');
const { join } = require('node:path');

/**
 * Has node-gyp compile against the headers that came with Node, which it would otherwise download. A `nodedir`
 * that the user has set stays.
 */
function withLocalHeaders(config, node = process) {
  const prefix = join(realpathSync(node.execPath), '..', '..');
  if (!config.rawConfig.nodedir && abiOfHeaders(prefix) === node.versions.modules) {
    config.rawConfig.nodedir = prefix;
  }
  return config;
}

/** Headers may be left from another Node, and what is compiled against those does not load. */
function abiOfHeaders(prefix) {
  const path = join(prefix, 'include', 'node', 'node_version.h');
  if (!existsSync(path)) return undefined;
  return /^#define NODE_MODULE_VERSION (\d+)/m.exec(readFileSync(path, 'utf8'))?.[1];
}

/**
 * Pins the peer dependency on core, whose `internal` entry may change in any version. The workspace has a wide
 * range instead, as Changesets makes a major release of any package whose peer leaves its range.
 */
function withPinnedCore(manifest) {
  if (manifest.peerDependencies?.['@edgewise/core']) {
    manifest.peerDependencies['@edgewise/core'] = manifest.version;
  }
  return manifest;
}

module.exports = { hooks: { updateConfig: withLocalHeaders, beforePacking: withPinnedCore } };
