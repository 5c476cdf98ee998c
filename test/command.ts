import { type ChildProcess, spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const COMMAND = join(ROOT, 'dist/cli.js');

/** How a process ended, and what it printed. */
export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

export function outcomeOf(child: ChildProcess): Promise<Outcome> {
  const printed = { stdout: '', stderr: '' };
  child.stdout?.setEncoding('utf8').on('data', (text) => (printed.stdout += text));
  child.stderr?.setEncoding('utf8').on('data', (text) => (printed.stderr += text));
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, ...printed }));
  });
}

/** Starts the `edgewise` command in a folder. It is ended with the test at the latest. */
export function startCommand(folder: string, ...args: string[]) {
  const child = spawn(process.execPath, [COMMAND, ...args], { cwd: folder });
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

/** Runs the `edgewise` command in a folder. */
export const edgewise = (folder: string, ...args: string[]) => outcomeOf(startCommand(folder, ...args));

/** Runs a program in a new process, where it can import `edgewise`. */
export function runProgram(source: string, ...args: string[]): Promise<Outcome> {
  // pnpm starts vitest with a NODE_PATH through which every package of the workspace could be found.
  const options = { cwd: ROOT, env: { ...process.env, NODE_PATH: '' } };
  return outcomeOf(spawn(process.execPath, ['--input-type=module', '--eval', source, ...args], options));
}

/** An empty folder that goes when the test ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'edgewise-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The bytes of everything under a folder by path, to show that nothing was written. */
export function contentsOf(folder: string): Record<string, string> {
  const contentOf = (path: string) => (statSync(path).isFile() ? readFileSync(path, 'base64') : 'a folder');
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return Object.fromEntries(names.map((name) => [name, contentOf(join(folder, name))]));
}
