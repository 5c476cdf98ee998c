// Gives the root package the version of the others. Changesets versions only the packages of the workspace.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { manifestOf, ROOT } from './workspace.js';

const manifest = { ...manifestOf('.'), version: manifestOf('packages/core').version };
writeFileSync(join(ROOT, 'package.json'), `${JSON.stringify(manifest, undefined, 2)}\n`);
