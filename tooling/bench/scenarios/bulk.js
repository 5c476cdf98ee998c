// `bulk` with its defaults, beside hand-written SQL that writes the same records in one transaction.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { timed } from '../statistics.js';
import { BACKENDS, N, ratio, urlOf } from './_stores.js';

const COUNT = 5 * N;
const ROWS_PER_INSERT = 100;

const person = (uid) => ({ uid, name: `person${uid}`, age: 18 + (uid % 63), city: `city${uid % 100}` });

function writeBySql(path) {
  const Database = createRequire(import.meta.url)('better-sqlite3');
  const db = new Database(path);
  db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
  db.exec('CREATE TABLE person (uid INTEGER PRIMARY KEY, name TEXT, age INTEGER, city TEXT)');
  const insert = db.prepare(`INSERT INTO person VALUES ${Array(ROWS_PER_INSERT).fill('(?,?,?,?)')}`);
  db.transaction(() => {
    for (let start = 0; start < COUNT; start += ROWS_PER_INSERT) {
      const values = [];
      for (let i = 0; i < ROWS_PER_INSERT; i++) values.push(...Object.values(person(start + i)));
      insert.run(values);
    }
  })();
  db.close();
}

export default async function ({ edgewise, folder }) {
  const { open } = await edgewise();
  const { bulk } = await edgewise('io');
  const rateOf = async (work) => COUNT / ((await timed(work)) / 1000);
  const bySql = await rateOf(() => writeBySql(join(folder, 'hand.db')));
  const figures = [{ name: 'hand-written SQL', value: bySql, unit: 'rows/s' }];
  for (const backend of BACKENDS) {
    const rate = await rateOf(async () => {
      const db = await open(urlOf(backend, folder, 'bulk'));
      const writer = bulk(db);
      for (let uid = 0; uid < COUNT; uid++) await writer.addVertex('Person', person(uid));
      await writer.close();
      await db.close();
    });
    figures.push(
      { name: backend, value: rate, unit: 'vertices/s', target: { atLeast: 200_000 } },
      ratio(`${backend}, to hand-written SQL`, rate / bySql),
    );
  }
  return figures;
}
