import { EdgewiseError } from '@edgewise/core';
import { existsSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, sep } from 'node:path';

/** One line of a scenario, without its keyword, and what is attached to it. */
export interface Step {
  readonly text: string;
  /** The text between triple quotes. */
  readonly block: string | undefined;
  /** The cells of each row of its table, if it has one. */
  readonly table: readonly (readonly string[])[];
}

/** A scenario, or one example of an outline, with the steps of its background first. */
export interface Scenario {
  readonly name: string;
  /** The line of the scenario, or of the example's row. */
  readonly line: number;
  readonly tags: readonly string[];
  readonly steps: readonly Step[];
}

/** The feature files anywhere under a folder, in order, as paths from it with `/` between their parts. */
export function findFeatureFiles(folder: string): string[] {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
  const files = names.filter((name) => name.endsWith('.feature')).map((name) => name.replaceAll(sep, '/'));
  if (files.length === 0)
    throw new EdgewiseError('INVALID_ARGUMENT', `There are no feature files in ${folder}`);
  return files.sort();
}

export async function readScenarios(folder: string, file: string): Promise<Scenario[]> {
  const { AstBuilder, compile, GherkinClassicTokenMatcher, Parser } = await import('@cucumber/gherkin');
  let count = 0;
  const newId = (): string => String(count++);
  const parser = new Parser(new AstBuilder(newId), new GherkinClassicTokenMatcher());
  const document = parser.parse(await readFile(join(folder, file), 'utf8'));
  return compile(document, file, newId).map(({ name, location, tags, steps }) => ({
    name,
    line: location?.line ?? 0,
    tags: tags.map((tag) => tag.name),
    steps: steps.map(({ text, argument }) => ({
      text,
      block: argument?.docString?.content,
      table: argument?.dataTable?.rows.map(({ cells }) => cells.map((cell) => cell.value)) ?? [],
    })),
  }));
}
