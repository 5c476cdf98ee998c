import { EdgewiseError } from '@edgewise/node';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';

/** Reads a script, which `-` takes from standard input. Windows PowerShell saves text as UTF-16. */
export async function readScript(path: string): Promise<string> {
  try {
    const bytes = await (path === '-' ? buffer(process.stdin) : readFile(path));
    const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new EdgewiseError('IO', `The script ${path} cannot be read: ${reason}`, { cause });
  }
}
