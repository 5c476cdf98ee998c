import { printableLines } from './printable.js';

const CHUNK_LENGTH = 64 * 1024;

/** Keeps a failed write from ending the process. {@link printLines} reports those that matter. */
export function guardStreams(): void {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
}

/** Prints results on standard output, as fast as they are read. If the reader leaves, it stops quietly. */
export async function printLines(lines: Iterable<string>, signal?: AbortSignal): Promise<void> {
  let chunk = '';
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    if (!(await write(chunk))) return;
    signal?.throwIfAborted();
    chunk = '';
  }
  if (chunk !== '') await write(chunk);
}

/** Prints a remark on standard error. */
export function printNote(text: string): void {
  process.stderr.write(`${printableLines(text)}\n`);
}

export function printError(error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  const code = error instanceof Error && 'code' in error ? ` [${String(error.code)}]` : '';
  const heading = `error${code}:`;
  process.stderr.write(
    `${isColoured() ? `\x1b[31m${heading}\x1b[39m` : heading} ${printableLines(message)}\n`,
  );
}

function isColoured(): boolean {
  return process.stderr.isTTY && !process.env.NO_COLOR && process.stderr.hasColors();
}

/** Tells whether anybody still reads. */
function write(chunk: string): Promise<boolean> {
  if (process.stdout.destroyed) return Promise.resolve(false);
  return new Promise((resolve, reject) => {
    process.stdout.write(process.stdout.isTTY ? printableLines(chunk) : chunk, (error) => {
      if (error && (error as NodeJS.ErrnoException).code !== 'EPIPE') reject(error);
      // A write to a terminal or a file is synchronous, and Ctrl-C is seen only between turns of the event loop.
      else setImmediate(resolve, !error);
    });
  });
}
