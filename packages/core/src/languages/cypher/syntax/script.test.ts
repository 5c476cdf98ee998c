import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../../engine/limits.js';
import { splitScript } from './script.js';

const split = (text: string) =>
  splitScript(text, DEFAULT_LIMITS).map(({ start, end }) => text.slice(start, end));

test('splits at semicolons outside strings, names and comments', () => {
  const script = `RETURN ';', "\\";" AS \`;\`; // a; b\n /* ; */ CREATE ();RETURN 'it''s;'`;
  expect(split(script)).toEqual([`RETURN ';', "\\";" AS \`;\``, 'CREATE ()', `RETURN 'it''s;'`]);
});

test('leaves out empty statements', () => {
  expect(split(';; RETURN 1 ;\n; // done')).toEqual(['RETURN 1']);
  expect(split(' /* nothing */ ')).toEqual([]);
});

test('throws the syntax error of a later statement, placed in the whole text', () => {
  expect(() => split('CREATE ();\nCREATE (;')).toThrow(
    expect.objectContaining({ kind: 'SyntaxError', line: 2, column: 9 }),
  );
});

test('holds the whole script to the length limit', () => {
  expect(() => splitScript('RETURN 1; RETURN 2', { ...DEFAULT_LIMITS, queryLength: 12 })).toThrow(
    expect.objectContaining({ code: 'TOO_LARGE' }),
  );
});
