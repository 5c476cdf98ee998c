import { defineSchema } from '@edgewise/core';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const pathOf = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));

test('the compiler accepts and refuses what the schema says', () => {
  const { options } = ts.getParsedCommandLineOfConfigFile(pathOf('../../../../../tsconfig.json'), undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic: () => expect.unreachable(),
  })!;
  const path = pathOf('../../../test/typed-graph.test-d.ts');
  const program = ts.createProgram([path], options);
  const file = program.getSourceFile(path)!;
  const problems = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  expect(ts.formatDiagnostics(problems, ts.createCompilerHost(options))).toBe('');
});

test.each([
  [{ vertexes: {} }, /no option vertexes/],
  [{ vertices: { A: { properties: { a: 'list<strng>' } } } }, /"list<strng>" is not a type/],
  [{ vertices: { A: { properties: { a: { type: 'integer', default: 'x' } } } } }, /default cannot be/],
  [{ vertices: { A: { extends: 'B' } } }, /A extends B, which is not/],
  [{ vertices: { A: { from: 'B' } } }, /cannot have ends/],
  [{ vertices: { A: {} }, documents: { A: {} } }, /cannot be both/],
  [{ constraints: [{ type: 'type', label: 'A', properties: 'a' }] }, /propertyType/],
  [{ indexes: [{ label: 'A' }] }, /properties of an index is missing/],
])('defineSchema refuses %j', (definition, message) => {
  expect(() => defineSchema(definition)).toThrow(message);
});
