import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './command.js';

/** The README and the pages of the manual, with paths from the root. */
export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
].map((path) => ({ path, text: readFileSync(join(ROOT, path), 'utf8') }));

/** A block of TypeScript that is a whole program. */
export interface Sample {
  page: string;
  line: number;
  /** The name after `ts` in its fence, by which the page's other samples import it; or else one of its own. */
  file: string;
  source: string;
}

export const SAMPLES: Sample[] = PAGES.flatMap(({ path, text }) =>
  [...text.matchAll(/^( *)```(?:ts|typescript)\b *(.*)\n([^]*?)^\1```$/gm)]
    .filter(([, , mark]) => mark !== 'fragment')
    .map(({ 2: mark, 3: source, index }) => {
      const line = text.slice(0, index).split('\n').length;
      return { page: path, line, file: mark || `line-${line}.ts`, source };
    }),
);

/**
 * What a sample says that it prints: the comments behind its calls of `console.log`, in order. White space does
 * not count, and `…` stands for anything.
 */
export function promisedOutput({ source }: Sample): RegExp {
  const comments = [...source.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, comment]) => comment);
  const literal = comments
    .join('…')
    .replace(/\s/g, '')
    .replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  return new RegExp(literal.replaceAll('…', '.*'));
}
