// Other queries on another graph than the main benchmark's, beside Ladybug and Kuzu. All must give the same answers.
import assert from 'node:assert/strict';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { installPeers, requirePeer } from '../modules.js';
import { geometricMean, median, timed } from '../statistics.js';
import { writeSocialNetwork } from './_social-data.js';
import { SOCIAL_QUERIES } from './_social-queries.js';
import { BACKENDS, ratio, time, urlOf } from './_stores.js';

const COPIES = 20;
const BUDGET_MS = 400;
const WHOLE_NUMBERS = /^(id|length|birthday|classYear|workFrom|\w+Date)$/;

const PARAMS = {
  person: 4398046511333,
  other: 7e14 + 8796093022220,
  comment: 206158430253,
  tag: 'Carl_Gustaf_Emil_Mannerheim',
  from: 1270000000000,
  until: 1290000000000,
};

export default async function ({ edgewise, folder }) {
  installPeers();
  const files = writeSocialNetwork(join(folder, 'csv'), COPIES);
  const names = process.env.WORKLOADS?.split(';') ?? Object.keys(SOCIAL_QUERIES);
  const texts = names.map((name) => [SOCIAL_QUERIES[name]].flat());

  const ours = [];
  for (const backend of BACKENDS) {
    const db = await (await edgewise()).open(urlOf(backend, folder, 'social'));
    const sources = files.map(({ path, label, ends }) =>
      ends ? { path, label } : { path, label, key: 'id' },
    );
    await (await edgewise('io')).importFiles(db, sources);
    ours.push(
      await measureEach(
        texts,
        ([text]) =>
          async () =>
            (await db.query(text, PARAMS)).rows,
      ),
    );
    await db.close();
  }
  const theirs = [];
  for (const peer of ['@ladybugdb/core', 'kuzu']) {
    const { db, connection } = loadPeer(requirePeer(peer), join(folder, `peer-${theirs.length}`), files);
    for (const threads of [1, availableParallelism()]) {
      connection.setMaxNumThreadForExec(threads);
      theirs.push(await measureEach(texts, (both) => prepareOn(connection, both.at(-1))));
    }
    connection.closeSync();
    db.closeSync();
  }

  const best = names.map((name, i) => {
    for (const engine of [...ours, ...theirs]) assert.deepEqual(engine[i].answer, ours[0][i].answer, name);
    assert.ok(ours[0][i].answer.length > 0, `${name} has no answer`);
    return Math.min(...theirs.map((peer) => peer[i].ms));
  });
  const leads = ours.map((results) => results.map(({ ms }, i) => best[i] / ms));
  return [
    ...names.flatMap((name, i) => [
      time(`${name}: best peer`, best[i]),
      ...BACKENDS.map((backend, b) => ratio(`  lead of ${backend}`, leads[b][i])),
    ]),
    ...BACKENDS.map((backend, b) => ratio(`${backend}: lead, geometric mean`, geometricMean(leads[b]))),
  ];
}

/** For each query, its answer and the median time of at least three calls after the first. */
async function measureEach(texts, prepare) {
  const results = [];
  for (const text of texts) {
    const ask = prepare(text);
    const answer = (await ask()).map((row) => Object.values(row).map(String));
    const times = [];
    for (let spent = 0; times.length < 3 || spent < BUDGET_MS; spent += times.at(-1))
      times.push(await timed(ask));
    results.push({ answer, ms: median(times) });
  }
  return results;
}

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
