import { EdgewiseError, StorageError, type StorageErrorCode } from '@edgewise/core/storage';
import type { Settings } from './options.js';

type Meaning = readonly [code: StorageErrorCode, description: string];

/** By SQLSTATE. */
const MEANINGS = new Map<string, Meaning>([
  ['25006', ['READ_ONLY', 'cannot be written']],
  ['3D000', ['GRAPH_NOT_FOUND', 'has no database']],
  ['3F000', ['GRAPH_NOT_FOUND', 'has no schema']],
  ['40001', ['CONFLICT', 'had a conflict with another transaction; it is safe to try again']],
  ['40P01', ['CONFLICT', 'had a deadlock with another transaction; it is safe to try again']],
  ['42P01', ['GRAPH_NOT_FOUND', 'no longer exists']],
  ['53100', ['OUT_OF_SPACE', 'has no room to grow']],
  ['55P03', ['LOCKED', 'is locked']],
  ['XX001', ['CORRUPTED', 'is damaged']],
  ['XX002', ['CORRUPTED', 'has a damaged index']],
]);

const INSUFFICIENT_PRIVILEGE = '42501';

const UNKNOWN: Meaning = ['IO', 'could not be read or written'];

/** Node's codes for a certificate that it does not trust. */
const UNTRUSTED = /^(UNABLE_TO_VERIFY_LEAF_SIGNATURE|(\w+_)?CERT(_\w+)?)$/;

const TLS_ADVICE =
  ". Name the server's certificate authority with sslrootcert. Or, to encrypt without verifying the server, as " +
  'psql does with sslmode=require, use sslmode=require&uselibpqcompat=true';

export function invalid(message: string): EdgewiseError {
  return new EdgewiseError('INVALID_ARGUMENT', message);
}

/** Turns whatever the driver threw into one of our errors. */
export function translate(thrown: unknown, settings: Settings, meaning?: Meaning): EdgewiseError {
  if (thrown instanceof EdgewiseError) return thrown as EdgewiseError;
  const cause = withoutSecrets(thrown, settings.secrets);
  const [code, description] = meaning ?? MEANINGS.get(cause.code) ?? UNKNOWN;
  const advice = UNTRUSTED.test(cause.code) ? TLS_ADVICE : '';
  const message = `The graph at ${settings.location} ${description} (${cause.message})${advice}`;
  return new StorageError(code, message, { cause });
}

/** For a statement that has been given up. */
export function silence(settings: Settings, milliseconds: number): EdgewiseError {
  const causes = 'a table may be locked, or a pooler may have no connection to spare';
  return translate(`the server did not answer within ${milliseconds} ms: ${causes}`, settings);
}

/** Like {@link translate}, for a transaction that writes. A role that may not even read gets `IO` before that. */
export function translateWrite(thrown: unknown, settings: Settings): EdgewiseError {
  const isForbidden = codeOf(thrown) === INSUFFICIENT_PRIVILEGE;
  return translate(
    thrown,
    settings,
    isForbidden ? ['READ_ONLY', 'cannot be written by this role'] : undefined,
  );
}

/** The SQLSTATE or system error code behind one of our errors, or the empty string. */
export function stateOf(error: unknown): string {
  return error instanceof Error ? codeOf(error.cause) : '';
}

/** Whether a failed COMMIT was surely not carried out: the server said so, in a state that leaves no doubt. */
export function isRefusal(error: unknown): boolean {
  const state = stateOf(error);
  return /^[0-9PX][0-9A-Z]{4}$/.test(state) && !/^(08|57|58|XX|40003)/.test(state);
}

function codeOf(error: unknown): string {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : '';
}

/** The driver's errors can hold the URL or the whole client, so only the message and the code are kept. */
function withoutSecrets(thrown: unknown, secrets: readonly string[]): Error & { code: string } {
  const code = codeOf(thrown);
  let message = (thrown instanceof Error ? thrown.message : String(thrown)) || code;
  for (const secret of secrets) message = message.replaceAll(secret, '***');
  return Object.assign(new Error(message), { code });
}
