// A lookup must hardly grow with the graph, and MERGE under a constraint only with its rows.
import { createRandom } from '../graph.js';
import { timed, timeEach } from '../statistics.js';
import { BACKENDS, N, ratio, time, urlOf } from './_stores.js';

const UNIQUE = 'CREATE CONSTRAINT FOR (p:P) REQUIRE p.k IS UNIQUE';

export default async function ({ edgewise, folder }) {
  const { open } = await edgewise();
  const figures = [];
  for (const backend of BACKENDS) {
    const graphs = [];
    for (const size of [N, 10 * N]) {
      const db = await open(urlOf(backend, folder, `lookup-${size}`));
      await db.execute(`${UNIQUE}; CREATE INDEX FOR (p:P) ON (p.name)`);
      for (let from = 0; from < size; from += N) {
        await db.query("UNWIND range($from, $to) AS k CREATE (:P {k: k, name: 'p' + k})", {
          from,
          to: from + N - 1,
        });
      }
      const random = createRandom(size);
      graphs.push({ db, keys: Array.from({ length: 1000 }, () => Math.floor(random() * size)) });
    }
    const lookups = {
      unique: 'MATCH (p:P {k: $k}) RETURN p.name',
      plain: "MATCH (p:P {name: 'p' + $k}) RETURN p.k",
    };
    for (const [kind, text] of Object.entries(lookups)) {
      const [small, large] = await timeEach(
        graphs.map(
          ({ db, keys }) =>
            (call) =>
              db.query(text, { k: keys[call] }),
        ),
        { calls: 1000 },
      );
      figures.push(
        ratio(`${backend}: lookup in a ${kind} index at ${10 * N} vertices, to ${N}`, large / small, {
          atMost: 2,
        }),
      );
    }
    for (const { db } of graphs) await db.close();

    const times = [];
    for (const [run, size] of [N / 10, N / 10, N].entries()) {
      const db = await open(urlOf(backend, folder, `merge-${run}`));
      await db.query(UNIQUE);
      const rows = Array.from({ length: size }, (_, k) => ({ k }));
      times.push(await timed(() => db.query('UNWIND $rows AS r MERGE (:P {k: r.k})', { rows })));
      await db.close();
    }
    // The first run only warms the engine up.
    figures.push(
      time(`${backend}: MERGE of ${N} rows`, times[2]),
      ratio(`${backend}: that, to ${N / 10} rows`, times[2] / times[1], { atMost: 13 }),
    );
  }
  return figures;
}
