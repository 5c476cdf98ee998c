import { spawn } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { declarationFiles } from '../tooling/packaging/declarations.js';
import { writeFiles } from '../tooling/packaging/dist.js';
import { outcomeOf, ROOT, scratchFolder } from './command.js';
import { promisedOutput, type Sample } from './manual.js';
import { hasPostgres, type PostgresServer, startPostgres } from './postgres-server.js';

let declarations: Map<string, string> | undefined;

/** The declarations that ship, by path from the root. They take seconds to make. */
export function shippedDeclarations(): Map<string, string> {
  declarations ??= new Map(Array.from(declarationFiles(), ([path, text]) => [relative(ROOT, path), text]));
  return declarations;
}

/** Makes a user's project that has `edgewise` as it ships, and the libraries that the manual uses. */
function createProject(): string {
  const project = mkdtempSync(join(tmpdir(), 'edgewise-manual-'));
  const installed = join(project, 'node_modules/edgewise');
  mkdirSync(installed, { recursive: true });
  const filter = (path: string) => !/\.(d\.ts|tmp)$/.test(path);
  for (const name of ['package.json', 'dist']) {
    cpSync(join(ROOT, name), join(installed, name), { recursive: true, filter });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(installed, 'node_modules'), 'junction');
  for (const name of ['@types', 'graphology', 'pg']) {
    symlinkSync(join(ROOT, 'node_modules', name), join(project, 'node_modules', name), 'junction');
  }
  writeFiles(new Map(Array.from(shippedDeclarations(), ([path, text]) => [join(installed, path), text])));
  writeFiles(new Map([[join(project, 'package.json'), '{ "type": "module" }']]));
  return project;
}

/**
 * Declares a test for each sample: that it compiles strictly in a user's project, runs, and prints what it says.
 * @returns A function that gives the path of a sample's JavaScript, once tests run.
 */
export function testSamples(samples: Sample[]): (sample: Sample) => string {
  let project: string;
  let program: ts.Program;
  let server: PostgresServer | undefined;
  const sourceOf = ({ page, file }: Sample) => join(project, page, file);
  const scriptOf = (sample: Sample) => sourceOf(sample).replace(/ts$/, 'js');

  beforeAll(() => {
    project = createProject();
    const compilerOptions = { target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.ESNext };
    for (const sample of samples) {
      const source = sample.source.replaceAll("from '@edgewise/", "from 'edgewise/");
      writeFiles(
        new Map([
          [sourceOf(sample), source],
          [scriptOf(sample), ts.transpile(source, compilerOptions)],
        ]),
      );
    }
    const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.base.json'), ts.sys.readFile);
    const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, project);
    program = ts.createProgram(samples.map(sourceOf), {
      ...options,
      typeRoots: [join(project, 'node_modules/@types')],
    });
  });

  afterAll(async () => {
    await server?.stop();
    rmSync(project, { recursive: true });
  });

  test.for(samples)(
    'the sample at $page:$line compiles and prints what it says',
    async (sample, { skip }) => {
      const file = program.getSourceFile(sourceOf(sample));
      const faults = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
      expect(ts.formatDiagnostics(faults, ts.createCompilerHost({}))).toBe('');

      if (sample.source.includes('DATABASE_URL')) server ??= hasPostgres ? await startPostgres() : skip();
      const env = { ...process.env, DATABASE_URL: server?.url, FORCE_COLOR: undefined, NODE_PATH: '' };
      const child = spawn(process.execPath, [scriptOf(sample)], { cwd: scratchFolder(), env });
      onTestFinished(() => void child.kill('SIGKILL'));
      const { status, stdout, stderr } = await outcomeOf(child);
      expect(status, stderr).toBe(0);
      expect(stdout.replace(/\s/g, '')).toMatch(promisedOutput(sample));
    },
  );

  return scriptOf;
}
