// A user's program. The install check compiles and runs it outside the checkout, beside the Map backend,
// which imports the separate @edgewise/core: so there are two copies of core here.
import * as otherCore from '@edgewise/core';
import { drop, exists, float, Graph, LocalDate, open, QueryError, StorageError, Vertex } from 'edgewise';
import { Graph as CoreGraph } from 'edgewise/core';
import { importFiles } from 'edgewise/io';
import { memory } from 'edgewise/memory';
import { mapBackend } from './map-backend.js';

function check(claim: string, holds: boolean): void {
  if (!holds) throw new Error(`It does not hold that ${claim}`);
}

const failureOf = (work: Promise<unknown>): Promise<unknown> => work.catch((error: unknown) => error);

check('subpaths share one copy of core', Graph === CoreGraph);
check('the separate core is another copy', (otherCore.Graph as unknown) !== Graph);

const backends = { map: mapBackend };
for (const url of ['memory:', 'sqlite:./graph.db', 'level:./graph', 'map://anywhere']) {
  {
    await using db = await open(url, { backends });
    await importFiles(db, ['people.csv']);
    const { rows } = await db.query('MATCH (p:Person) RETURN p');
    check(`${url} gives a vertex`, rows[0].p instanceof Vertex && rows[0].p.properties.name === 'Ada');
    // @ts-expect-error An id is a number, and the declarations must know it.
    check(`${url} refuses a wrong id`, (await failureOf(db.removeVertex('one'))) instanceof Error);
  }
  if (await exists(url, { backends })) await drop(url);
}

{
  await using ours = await open('map:', { backends });
  await using theirs = await otherCore.Graph.open(memory());
  const day = (await theirs.query("RETURN date('2024-02-29') AS day")).rows[0].day;
  await ours.addVertex('Sample', { whole: otherCore.float(2), day });
  const [row] = (
    await ours.query('MATCH (s:Sample) RETURN 5 / s.whole AS half, s.day AS day, s.day.year AS year')
  ).rows;
  check('a float crosses', row.half === 2.5);
  check(
    'a date crosses',
    row.day instanceof LocalDate && String(row.day) === '2024-02-29' && row.year === 2024,
  );
  check(
    'a float crosses back',
    (await theirs.query('RETURN 5 / $n AS half', { n: float(2) })).rows[0].half === 2.5,
  );

  const syntax = await failureOf(ours.query('RETURN'));
  check('our error crosses', syntax instanceof QueryError && syntax instanceof otherCore.QueryError);
  const refusal = new otherCore.StorageError('LOCKED', 'The map is in use');
  const failure = await failureOf(open({ ...mapBackend(), open: () => Promise.reject(refusal) }));
  check("a backend's error crosses", failure instanceof StorageError && failure.code === 'LOCKED');
}
