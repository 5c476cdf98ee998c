import { describe, expect, it } from 'vitest';
import { runProgram } from '../command.js';
import { ALL, places } from '../graphs.js';
import { scaled } from './scale.js';

const { freshUrl } = places();

describe.each(ALL)('on %s', (kind) => {
  // Each query on PostgreSQL is a round trip.
  const queries = kind === 'postgres' ? scaled(1500, 10_000) : scaled(15_000, 100_000);

  it(`${queries} queries leak neither handles nor memory`, async () => {
    const { stdout, stderr } = await runProgram(
      `import { open } from 'edgewise';
      import { readdirSync } from 'node:fs';
      import { getHeapStatistics, setFlagsFromString } from 'node:v8';
      import { runInNewContext } from 'node:vm';
      setFlagsFromString('--expose-gc');
      const collect = runInNewContext('gc');
      const db = await open(process.argv[1], { durability: 'off' });
      await db.query('UNWIND range(1, 100) AS i CREATE (:Item {i: i})-[:NEXT]->(:Other)');
      const { signal } = new AbortController();
      const rare = [
        (i) => db.query('MATCH (n:Item {i: 1}) SET n.seen = $i', { i }, { signal, timeout: 60000 }),
        (i) => db.query('RETURN ' + i + ' AS fresh'),
        () => db.query('RETURN 1 / 0').catch(() => {}),
        async () => { for await (const row of db.stream('MATCH (n) RETURN n.i', {}, { signal })) break; },
        async () => (await db.snapshot()).close(),
        async () => (await db.begin()).rollback(),
      ];
      async function after(queries) {
        for (let i = 0; i < queries; i++) {
          await db.query('MATCH (n)-->(m) WHERE id(n) = $id RETURN m', { id: i % 200 });
          if (i % 10 === 0) await rare[(i / 10) % rare.length](i + queries);
        }
        await new Promise((resolve) => setTimeout(resolve, 50));
        collect();
        const { used_heap_size, external_memory } = getHeapStatistics();
        const handles = readdirSync('/dev/fd').length + process.getActiveResourcesInfo().length;
        return { bytes: used_heap_size + external_memory, handles };
      }
      console.log(JSON.stringify([await after(${queries / 5}), await after(${queries})]));
      await db.close();`,
      await freshUrl(kind),
    );
    expect(stderr).toBe('');
    const [warm, last] = JSON.parse(stdout);
    expect(last.handles - warm.handles).toBeLessThan(10);
    // Caches of plans and of compiled code are still filling. In the full run, 100 bytes for each query would take 10 MB.
    expect(last.bytes - warm.bytes).toBeLessThan(6e6);
  }, 300_000);
});
