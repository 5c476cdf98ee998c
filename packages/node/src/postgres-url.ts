import { invalidArgument } from '@edgewise/core/internal';

/** Those that the backend or its driver acts on. */
const KNOWN = [
  'graph',
  'schema',
  'host',
  'port',
  'user',
  'password',
  'options',
  'application_name',
  'fallback_application_name',
  'client_encoding',
  'ssl',
  'sslmode',
  'sslcert',
  'sslkey',
  'sslrootcert',
  'sslnegotiation',
  'uselibpqcompat',
  'statement_timeout',
  'lock_timeout',
  'query_timeout',
  'idle_in_transaction_session_timeout',
  'connect_timeout',
  'channel_binding',
];

/** The driver ignores a parameter that it does not know, so a misspelt `graph` would open another graph. */
export function checkPostgresParameters(url: string): void {
  const query = /\?(.*)/s.exec(url)?.[1] ?? '';
  const unknown = [...new URLSearchParams(query).keys()].find((name) => !KNOWN.includes(name));
  if (unknown === undefined) return;
  // What looks like a parameter may be a piece of an unescaped password.
  const shown = /@|password=/.test(query)
    ? 'one of these parameters'
    : `the parameter ${JSON.stringify(unknown)}`;
  throw invalidArgument(`A postgres: URL cannot have ${shown}. It can have: ${KNOWN.join(', ')}`);
}
