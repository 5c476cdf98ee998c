import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import { existsSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { resolve } from 'node:path';
import tseslint from 'typescript-eslint';
import { layers } from './tooling/lint/layers.js';

const TESTS = ['**/*.test.ts', '**/*.test-d.ts', '**/test/**/*.ts', '*.config.ts', '**/examples/**/*.ts'];

/** In a package's folder, types come from the declarations of what it depends on, which is far less to read. */
const PROJECTS =
  process.cwd() !== import.meta.dirname && existsSync('tsconfig.json')
    ? [resolve('tsconfig.json')]
    : ['./tsconfig.json', './apps/explorer/tsconfig.json'];

const NO_NODE = {
  regex: `^(node:|(${builtinModules.join('|')})$)`,
  message: 'This code must run in a browser.',
};

const restrict = (files, ...patterns) => ({
  files,
  ignores: TESTS,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const onlyEdgewise = (...allowed) => ({
  regex: `^(edgewise($|/)|@edgewise/(?!(${allowed.join('|')})$))`,
  message: `Of Edgewise, this package may import only: ${allowed.join(', ') || 'itself'}.`,
});

export default defineConfig(
  globalIgnores(['**/dist/', '**/.turbo/', 'coverage/']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    ignores: TESTS,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: { project: PROJECTS, tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  { files: TESTS, extends: [tseslint.configs.recommended] },
  { rules: { eqeqeq: 'error' } },
  {
    files: ['packages/core/src/**/*.ts'],
    ignores: TESTS,
    plugins: { edgewise: { rules: { layers } } },
    rules: { 'edgewise/layers': 'error' },
  },
  restrict(['packages/core/src/**/*.ts'], NO_NODE, onlyEdgewise()),
  {
    files: ['packages/{core,memory,algorithms}/src/**/*.ts'],
    ignores: TESTS,
    rules: { 'no-restricted-globals': ['error', 'Buffer', 'process', 'require', 'setImmediate'] },
  },
  restrict(['packages/memory/src/**/*.ts'], NO_NODE, onlyEdgewise('core/storage')),
  restrict(['packages/{level,sqlite,postgres}/src/**/*.ts'], onlyEdgewise('core/storage')),
  restrict(
    ['packages/algorithms/src/**/*.ts'],
    NO_NODE,
    onlyEdgewise('core', 'core/storage', 'core/internal'),
  ),
  restrict(
    ['packages/{io,search}/src/**/*.ts', 'conformance/src/**/*.ts'],
    onlyEdgewise('core', 'core/storage', 'core/internal'),
  ),
);
