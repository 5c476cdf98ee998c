import pg from 'pg';

/** Runs SQL on a connection of its own. */
export async function executeAt(url: string, text: string) {
  const client = new pg.Client(url);
  await client.connect();
  return client.query(text).finally(() => client.end());
}
