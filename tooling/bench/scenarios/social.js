// Other queries on another graph than the main benchmark's, beside Ladybug and Kuzu. All must give the same answers.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installPeers } from '../modules.js';
import { geometricMean } from '../statistics.js';
import { writeSocialNetwork } from './_social-data.js';
import { PARAMS, SOCIAL_QUERIES } from './_social-queries.js';
import { measureEach } from './_social-timing.js';
import { BACKENDS, ratio, time, urlOf } from './_stores.js';

const COPIES = 20;
const PEER_SCRIPT = fileURLToPath(new URL('_social-peer.js', import.meta.url));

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
  const theirs = ['@ladybugdb/core', 'kuzu'].flatMap((peer, i) => {
    const input = JSON.stringify({ peer, path: join(folder, `peer-${i}`), files, texts });
    return JSON.parse(execFileSync(process.execPath, [PEER_SCRIPT], { input, encoding: 'utf8' }));
  });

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
