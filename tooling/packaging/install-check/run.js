import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../workspace.js';

/** Runs a program, and gives its standard output. If it fails, the error holds all that it printed. */
export function run(cwd, program, ...args) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  if (status === 0) return stdout;
  throw new Error(`${[program, ...args].join(' ')}\n${error?.message ?? stdout + stderr}`);
}

/** The path of a program that is installed in a project. */
export function binary(name, project = ROOT) {
  return join(project, 'node_modules', '.bin', name);
}
