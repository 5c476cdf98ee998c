import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, scratchFolder } from '../../command.js';
import { lacking } from '../../needs.js';

export const hasStrace =
  spawnSync('strace', ['true']).status === 0 || lacking('strace is not on the PATH, or may not trace.');

/** These change no file. Every other call is traced, so one that nobody has thought of is noticed. */
const UNTRACED = [
  ...['read', 'pread64', 'getdents64', 'close', 'flock', 'getcwd', '/stat', '/access', '/readlink'],
  ...['futex', '/epoll', 'mprotect', 'madvise', 'munmap', 'brk', '/^rt_sig', '/^clock_', '/^sched_'],
];

/** A system call that has succeeded. */
export interface Call {
  name: string;
  /** As strace prints them. Strings, and the paths behind descriptors, are in hexadecimal. */
  args: string[];
  result: string;
  /** How many calls had ended when this one began. Other threads may have ended more since. */
  began: number;
}

/** Runs Node, and gives what it has printed and its calls, in the order in which they ended. */
export function trace(args: string[], input = ''): { calls: Call[]; stdout: string } {
  const output = join(scratchFolder(), 'trace');
  const flags = ['-f', '--seccomp-bpf', '-qq', '-y', '-xx', '-s', String(2 ** 24), '-o', output];
  const filters = ['-e', `trace=!${UNTRACED.join()}`, '-e', 'signal=none'];
  // What goes through io_uring is no system call.
  const env = { ...process.env, UV_USE_IO_URING: '0' };
  const { status, stdout, stderr } = spawnSync('strace', [...flags, ...filters, process.execPath, ...args], {
    cwd: ROOT,
    encoding: 'utf8',
    env,
    input,
  });
  if (status !== 0) throw new Error(`The traced process has failed:\n${stderr}`);
  return { calls: callsIn(readFileSync(output, 'latin1')), stdout };
}

function callsIn(text: string): Call[] {
  const calls: Call[] = [];
  const unfinished = new Map<string, { start: string; began: number }>();
  for (const line of text.trimEnd().split('\n')) {
    const [prefix, thread, resumed] = /^(\d+) +(<\.\.\. \S+ resumed>)?/.exec(line)!;
    const { start, began } = resumed ? unfinished.get(thread)! : { start: '', began: calls.length };
    const call = start + line.slice(prefix.length);
    const pause = / <(unfinished|detached) \.\.\.>$/.exec(call.slice(-20));
    if (pause) {
      unfinished.set(thread, { start: call.slice(0, -pause[0].length), began });
      continue;
    }
    const [opening, equals] = [call.indexOf('('), call.lastIndexOf(' = ')];
    if (opening < 0 || equals < 0) throw new Error(`This is no system call: ${line.slice(0, 200)}`);
    const args = call.slice(opening + 1, call.lastIndexOf(')', equals)).split(', ');
    const result = call.slice(equals + ' = '.length);
    if (!/^(-1|\?)/.test(result)) calls.push({ name: call.slice(0, opening), args, result, began });
  }
  return calls;
}

/** The bytes of a string, or of the path behind a descriptor. */
export function bytesIn(arg: string): Buffer {
  const start = arg.indexOf('\\x');
  return Buffer.from(start < 0 ? '' : arg.slice(start).replaceAll('\\x', ''), 'hex');
}

/** A text as strace prints it. */
export function printed(text: string): string {
  return Buffer.from(text).toString('hex').replace(/../g, '\\x$&');
}
