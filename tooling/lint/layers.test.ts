import { Linter } from 'eslint';
import { join } from 'node:path';
import tseslint from 'typescript-eslint';
import { expect, it } from 'vitest';
import { ROOT } from '../packaging/workspace.js';
import { layers } from './layers.js';

const CONFIG = {
  files: ['**/*.ts'],
  languageOptions: { parser: tseslint.parser },
  plugins: { edgewise: { rules: { layers } } },
  rules: { 'edgewise/layers': 'error' },
};

it.each([
  ['kernel/a.ts', "import '../storage/b.js'", []],
  ['engine/ir/a.ts', "import '../plugin.js'", []],
  ['graph/a.ts', "import '../languages/cypher/b.js'", []],
  ['languages/cypher/syntax/a.ts', "import '../binder/b.js'", []],
  ['index.ts', "export * from './graph/b.js'", []],
  ['storage/a.ts', "import type { B } from '../kernel/b.js'", ['upward']],
  ['engine/a.ts', "import '../plugin.js'", ['upward']],
  ['engine/a.ts', "await import('../languages/cypher/b.js')", ['upward']],
  ['engine/a.ts', "type B = typeof import('../graph/b.js')", ['upward']],
  ['values/a.ts', "export { b } from '../runtime/b.js'", ['upward']],
  ['languages/gremlin/a.ts', "import '../cypher/b.js'", ['sideways']],
  ['utils/a.ts', '', ['unknown']],
])('%s: %s', (file, code, problems) => {
  const messages = new Linter({ cwd: ROOT }).verify(code, CONFIG, join(ROOT, 'packages/core/src', file));
  expect(messages.map(({ messageId }) => messageId)).toEqual(problems);
});
