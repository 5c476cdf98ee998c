// Times one peer on one thread and on all, and prints that as JSON. It has a process of its own, because one
// that has loaded both Ladybug and Kuzu crashes when it ends.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { requirePeer } from '../modules.js';
import { PARAMS } from './_social-queries.js';
import { measureEach } from './_social-timing.js';

const WHOLE_NUMBERS = /^(id|length|birthday|classYear|workFrom|\w+Date)$/;

const job = JSON.parse(readFileSync(0, 'utf8'));
const { db, connection } = loadPeer(requirePeer(job.peer), job.path, job.files);
const results = [];
for (const threads of [1, availableParallelism()]) {
  connection.setMaxNumThreadForExec(threads);
  results.push(await measureEach(job.texts, (both) => prepareOn(connection, both.at(-1))));
}
connection.closeSync();
db.closeSync();
console.log(JSON.stringify(results));

function loadPeer({ Database, Connection }, path, files) {
  const db = new Database(path);
  const connection = new Connection(db);
  const run = (text) => connection.querySync(text).close();
  const declare = (column) => `\`${column}\` ${WHOLE_NUMBERS.test(column) ? 'INT64' : 'STRING'}`;
  for (const label of new Set(files.map(({ label }) => label))) {
    const own = files.filter((file) => file.label === label);
    const [{ columns, ends }] = own;
    const parts = ends
      ? [...own.map(({ ends }) => `FROM ${ends[0]} TO ${ends[1]}`), ...columns.slice(2).map(declare)]
      : [...columns.map(declare), 'PRIMARY KEY (id)'];
    run(`CREATE ${ends ? 'REL' : 'NODE'} TABLE ${label}(${parts.join(', ')})`);
    for (const { path, ends } of own) {
      const pair = ends ? `, from = '${ends[0]}', to = '${ends[1]}'` : '';
      run(`COPY ${label} FROM ${JSON.stringify(path)} (header = true, delim = '|'${pair})`);
    }
  }
  return { db, connection };
}

function prepareOn(connection, text) {
  const statement = connection.prepareSync(text);
  const params = Object.fromEntries(Object.entries(PARAMS).filter(([name]) => text.includes(`$${name}`)));
  return () => {
    const result = connection.executeSync(statement, params);
    const rows = result.getAllSync();
    result.close();
    return rows;
  };
}
