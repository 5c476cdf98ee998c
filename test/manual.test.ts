import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './command.js';
import { testSamples } from './manual-project.js';
import { PAGES, SAMPLES } from './manual.js';

testSamples(SAMPLES);

test('the README has a sample, and links to every page', () => {
  const [readme, ...pages] = PAGES;
  expect(SAMPLES[0].page).toBe(readme.path);
  expect(pages.map(({ path }) => path).filter((path) => !readme.text.includes(`](${path})`))).toEqual([]);
});

test('the page on errors has every code of the classes that list theirs', () => {
  const source = readFileSync(join(ROOT, 'packages/core/src/errors/errors.ts'), 'utf8');
  const page = readFileSync(join(ROOT, 'docs/errors.md'), 'utf8');
  const codes = [...source.matchAll(/'([A-Z_]+)'/g)].map(([, code]) => code);
  expect(codes).toContain('LOCKED');
  expect(codes.filter((code) => !page.includes(`\`${code}\``))).toEqual([]);
});
