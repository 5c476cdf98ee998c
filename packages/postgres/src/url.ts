// Reads a URL as psql does, and rewrites what the driver would take otherwise.
import { unescape } from 'node:querystring';
import { invalid } from './errors.js';

const CHANNEL_BINDINGS = ['disable', 'prefer', 'require'] as const;

/** How to reach a server. */
export interface Address {
  /** For the driver. */
  readonly url: string;
  /** In milliseconds. */
  readonly connectTimeout: number | undefined;
  readonly channelBinding: (typeof CHANNEL_BINDINGS)[number];
}

export interface ParsedUrl {
  readonly source: Address;
  /** The URL without its password and parameters. */
  readonly database: string;
  readonly graph: string | undefined;
  readonly schema: string | undefined;
  readonly secrets: readonly string[];
}

/** New values by name. `undefined` takes a parameter away. */
type Changes = Readonly<Record<string, string | undefined>>;

const URL_PARTS = /^(postgres(?:ql)?:\/\/)(?:([^:/?#]*)(?::([^/?#]*))?@)?([^@?#]*)(?:\?([^#]*))?$/i;

/** The values of `ssl` that the driver understands. On any other it throws from a socket's handler. */
const SSL_VALUES = ['', '0', '1', 'true', 'no-verify'];

/** With any of these, the driver does not look at `ssl`. */
const ABOVE_SSL = ['sslmode', 'sslcert', 'sslkey', 'sslrootcert'];

/** The driver takes these for `verify-full`, and warns that it will stop doing so. */
const VERIFYING_MODES = ['prefer', 'require', 'verify-ca'];

export function parseUrl(url: string): ParsedUrl {
  const match = URL_PARTS.exec(url);
  const [, scheme, user, , place, query = ''] = match ?? [];
  // An unescaped password can end up in any part, so a doubtful URL is refused, and not shown.
  if (!match || (user === undefined && query.includes('@'))) {
    throw invalid(
      'The URL does not have the form postgres://user:password@host:port/database?graph=name. ' +
        'Percent-encode any of the characters @ / ? # in a password or a parameter',
    );
  }
  const parameters = new URLSearchParams(query);
  // Of a repeated parameter, the driver and psql take the last.
  const last = new Map(parameters);
  const changes = { graph: undefined, schema: undefined, ...sslChanges(last), ...sslModeChanges(last) };
  const seconds = Number(last.get('connect_timeout'));
  return {
    source: {
      url: encodeSpaces(url.split('?', 1)[0] + changeQuery(query, changes)),
      connectTimeout: seconds > 0 ? seconds * 1000 : undefined,
      channelBinding: channelBindingOf(last),
    },
    database: `${scheme}${user ? `${user}@` : ''}${place}`,
    graph: parameters.get('graph') ?? undefined,
    schema: parameters.get('schema') ?? undefined,
    secrets: [...passwordsIn(url), ...parameters.getAll('password'), ...parameters.getAll('sslpassword')],
  };
}

/** The password before the host, as it is written and as it is meant. */
export function passwordsIn(url: string): string[] {
  const password = URL_PARTS.exec(url)?.[3] ?? '';
  return [password, unescape(password)];
}

function sslChanges(parameters: ReadonlyMap<string, string>): Changes {
  const ssl = parameters.get('ssl') ?? '';
  if (SSL_VALUES.includes(ssl) || ABOVE_SSL.some((name) => parameters.get(name))) return {};
  if (ssl === 'false') return { ssl: '0' };
  throw invalid('The parameter ssl takes true, false or no-verify. For anything else, use sslmode');
}

function sslModeChanges(parameters: ReadonlyMap<string, string>): Changes {
  const mode = parameters.get('sslmode') || undefined;
  const canVerify = mode !== undefined && VERIFYING_MODES.includes(mode);
  if (parameters.get('sslrootcert') === 'system') {
    if (mode === undefined || mode === 'verify-full' || canVerify) {
      return { sslrootcert: undefined, sslmode: 'verify-full' };
    }
    throw invalid('sslrootcert=system needs sslmode=verify-full, or no sslmode');
  }
  return canVerify && parameters.get('uselibpqcompat') !== 'true' ? { sslmode: 'verify-full' } : {};
}

function channelBindingOf(parameters: ReadonlyMap<string, string>): Address['channelBinding'] {
  const given = parameters.get('channel_binding') ?? 'disable';
  const known = CHANNEL_BINDINGS.find((value) => value === given);
  if (known) return known;
  throw invalid(`The parameter channel_binding takes one of: ${CHANNEL_BINDINGS.join(', ')}`);
}

/** The other parameters stay as they are written. */
function changeQuery(query: string, changes: Changes): string {
  const isKept = (pair: string): boolean =>
    [...new URLSearchParams(pair).keys()].some((name) => !Object.hasOwn(changes, name));
  const added = Object.entries(changes).flatMap(([name, value]) => (value ? [`${name}=${value}`] : []));
  const pairs = [...query.split('&').filter(isKept), ...added];
  return pairs.length > 0 ? `?${pairs.join('&')}` : '';
}

/**
 * On seeing a space, the driver encodes the whole URL, and so escapes such as `%2F` a second time. That is
 * right only where a `%` is not an escape at all.
 */
function encodeSpaces(url: string): string {
  try {
    decodeURIComponent(url);
    return url.replaceAll(' ', '%20');
  } catch {
    return url;
  }
}
