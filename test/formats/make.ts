// Stores the sample with each backend in a new folder beside this file: npm run formats -- NAME
// Once a release has written a format, its folder is never made again.
import { open } from '@edgewise/node';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { startPostgres } from '../postgres-server.js';
import { answersOf, fill } from './sample.js';

const [name] = process.argv.slice(2);
const folder = join('test/formats', name ?? '');
if (existsSync(folder)) throw new Error('Name a folder of test/formats that is not there yet');
mkdirSync(folder);

const model = await open();
const answers = await answersOf(model, await fill(model));
await model.close();
writeFileSync(join(folder, 'answers.json'), `${JSON.stringify(answers, null, 1)}\n`);

const server = await startPostgres();
try {
  for (const url of [`sqlite:${folder}/sqlite.db`, `level:${folder}/level`, server.url]) {
    const db = await open(url);
    await fill(db);
    if (url.startsWith('level:')) copyUnclosed();
    await db.close();
  }
  writeFileSync(join(folder, 'postgres.sql'), await dump(server.url));
} finally {
  await server.stop();
}
for (const transient of ['LOCK', 'LOG', 'LOG.old', 'guard']) {
  for (const store of ['level', 'level-unclosed'])
    rmSync(join(folder, store, transient), { recursive: true, force: true });
}

/** The folder as a kill would leave it, but for the unused end of its journal. */
function copyUnclosed() {
  cpSync(join(folder, 'level'), join(folder, 'level-unclosed'), { recursive: true });
  const path = join(folder, 'level-unclosed/JOURNAL');
  const bytes = readFileSync(path);
  writeFileSync(path, bytes.subarray(0, bytes.findLastIndex(Boolean) + 8));
}

/** The tables, rows and indexes of a database as SQL. It needs no pg_dump of the server's version. */
async function dump(url: string) {
  const client = new pg.Client({ connectionString: url, types: { getTypeParser: () => String } as never });
  await client.connect();
  const rows = async (text: string) => (await client.query({ text, rowMode: 'array' })).rows;
  const statements: string[] = [];
  const tables = await rows(`
    SELECT relname,
      (SELECT string_agg(attname || ' ' || format_type(atttypid, atttypmod) ||
         CASE WHEN attnotnull THEN ' NOT NULL' ELSE '' END, ', ' ORDER BY attnum)
       FROM pg_attribute WHERE attrelid = c.oid AND attnum > 0),
      (SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid = c.oid AND contype = 'p')
    FROM pg_class c WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace ORDER BY relname`);
  const literal = (value: string | null) => (value === null ? 'NULL' : pg.escapeLiteral(value).trim());
  for (const [table, columns, key] of tables) {
    const values = (await rows(`SELECT * FROM ${table} ORDER BY 1, 2`)).map(
      (row) => `(${row.map(literal).join(', ')})`,
    );
    statements.push(
      `CREATE TABLE ${table} (${columns}, ${key})`,
      `INSERT INTO ${table} VALUES\n${values.join(',\n')}`,
    );
  }
  const indexes = `SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' AND indexname NOT LIKE '%pkey' ORDER BY 1`;
  statements.push(...(await rows(indexes)).flat());
  await client.end();
  return statements.map((statement) => `${statement};\n`).join('');
}
