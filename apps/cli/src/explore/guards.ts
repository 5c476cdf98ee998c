import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

const MAX_BODY_BYTES = 2 ** 20;

/** Sent with every response. The page may load only its own files, and tells nobody its address. */
export const SECURITY_HEADERS = {
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    'img-src data:',
    'worker-src blob:',
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Cache-Control': 'no-store',
};

/** A request that is not served. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** Lets only the explorer's own page through, and gives the path that it asks for. */
export function admit(request: IncomingMessage, token: string): string {
  const { host = '', origin, authorization } = request.headers;
  // Another site can point a name of its own at this machine, but cannot make a browser send one of these.
  // The port is left open, as a tunnel may change it.
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host)) throw new Refusal(403, 'The Host is not this machine');
  if (origin !== undefined && origin !== `http://${host}`)
    throw new Refusal(403, 'The Origin is another site');
  const [path, search] = (request.url ?? '').split('?');
  const given = authorization?.replace(/^Bearer /, '') ?? new URLSearchParams(search).get('token') ?? '';
  if (!timingSafeEqual(digest(given), digest(token))) {
    throw new Refusal(401, 'The token is missing or wrong. Open the address that `edgewise explore` printed');
  }
  return path;
}

/** Of one length for all texts, as a comparison in constant time needs. */
function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

export async function readInput(request: IncomingMessage): Promise<Record<string, unknown>> {
  if (!/^application\/json\b/.test(request.headers['content-type'] ?? '')) {
    throw new Refusal(415, 'The body must be application/json');
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_BODY_BYTES) throw new Refusal(413, 'The request is larger than 1 MiB');
    chunks.push(chunk);
  }
  const input = parsed(Buffer.concat(chunks).toString());
  if (typeof input !== 'object' || input === null) throw new Refusal(400, 'The body must be a JSON object');
  return input as Record<string, unknown>;
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
