import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ENTRIES } from '../tooling/packaging/entries.js';
import { outcomeOf, ROOT, scratchFolder } from './command.js';
import { PAGES, promisedOutput, type Sample, SAMPLES } from './manual.js';
import { hasPostgres, type PostgresServer, startPostgres } from './postgres-server.js';

const project = mkdtempSync(join(tmpdir(), 'edgewise-manual-'));
const pathOf = ({ page, file }: Sample) => join(project, page, file);
let program: ts.Program;
let server: PostgresServer | undefined;

/** Makes a user's project, where `edgewise` is dist/. That has no declarations, so types come from the sources. */
beforeAll(() => {
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(ROOT, join(project, 'node_modules/edgewise'), 'junction');
  for (const name of ['@types', 'graphology', 'pg']) {
    symlinkSync(join(ROOT, 'node_modules', name), join(project, 'node_modules', name), 'junction');
  }
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  for (const sample of SAMPLES) {
    mkdirSync(dirname(pathOf(sample)), { recursive: true });
    const source = sample.source.replaceAll("from '@edgewise/", "from 'edgewise/");
    const compilerOptions = { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.ESNext };
    writeFileSync(pathOf(sample), source);
    writeFileSync(pathOf(sample).replace(/ts$/, 'js'), ts.transpile(source, compilerOptions));
  }

  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  for (const [name, source] of Object.entries(ENTRIES)) {
    config.compilerOptions.paths[name === 'index' ? 'edgewise' : `edgewise/${name}`] = [`./${source}`];
  }
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  program = ts.createProgram(SAMPLES.map(pathOf), options);
});

afterAll(async () => {
  await server?.stop();
  rmSync(project, { recursive: true });
});

test.for(SAMPLES)('the sample at $page:$line compiles and prints what it says', async (sample, { skip }) => {
  const file = program.getSourceFile(pathOf(sample));
  const faults = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
  expect(ts.formatDiagnostics(faults, ts.createCompilerHost({}))).toBe('');

  if (sample.source.includes('DATABASE_URL')) server ??= hasPostgres ? await startPostgres() : skip();
  const env = { ...process.env, DATABASE_URL: server?.url, FORCE_COLOR: undefined, NODE_PATH: '' };
  const child = spawn(process.execPath, [pathOf(sample).replace(/ts$/, 'js')], { cwd: scratchFolder(), env });
  onTestFinished(() => void child.kill('SIGKILL'));
  const { status, stdout, stderr } = await outcomeOf(child);
  expect(status, stderr).toBe(0);
  expect(stdout.replace(/\s/g, '')).toMatch(promisedOutput(sample));
});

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
