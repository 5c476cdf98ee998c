// Each folder here is a release, frozen: the programs of its manual, and its declarations. Never edit one.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { manifestOf, ROOT } from '../../tooling/packaging/workspace.js';
import { shippedDeclarations } from '../manual-project.js';
import { type Sample, SAMPLES } from '../manual.js';

const FOLDER = join(ROOT, 'test/released');

/** What begins each text of an archive, before its title. */
const MARK = '//// ';

export interface Release {
  version: string;
  samples: Sample[];
  /** By path from the package's root. */
  declarations: Map<string, string>;
}

export function releases(): Release[] {
  const folders = readdirSync(FOLDER, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return folders.map(({ name: version }) => ({
    version,
    samples: readArchive(join(FOLDER, version, 'programs.txt')).map(([title, source]) => {
      const [page, line, file] = title.split(' ');
      return { page, line: Number(line), file, source };
    }),
    declarations: new Map(readArchive(join(FOLDER, version, 'declarations.txt'))),
  }));
}

/** Adds the working tree as a release. It fails if that version is there already. */
export function freeze(): void {
  const folder = join(FOLDER, manifestOf('.').version);
  const declarations = Array.from(shippedDeclarations(), ([path, text]) => [path, withoutComments(text)]);
  mkdirSync(folder);
  writeArchive(join(folder, 'declarations.txt'), declarations.sort());
  writeArchive(
    join(folder, 'programs.txt'),
    SAMPLES.map(({ page, line, file, source }) => [`${page} ${line} ${file}`, source]),
  );
}

function withoutComments(text: string): string {
  const file = ts.createSourceFile('file.d.ts', text, ts.ScriptTarget.Latest);
  return ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed }).printFile(file);
}

function writeArchive(path: string, texts: string[][]): void {
  writeFileSync(path, texts.map(([title, text]) => `${MARK}${title}\n${text}`).join(''));
}

function readArchive(path: string): [title: string, text: string][] {
  const [, ...parts] = readFileSync(path, 'utf8').split(new RegExp(`^${MARK}`, 'm'));
  return parts.map((part) => [part.slice(0, part.indexOf('\n')), part.slice(part.indexOf('\n') + 1)]);
}
