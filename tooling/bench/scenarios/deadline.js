// How long a query that would never end goes on after its timeout or signal.
import { timed } from '../statistics.js';
import { BACKENDS, urlOf } from './_stores.js';

const ENDLESS = 'MATCH (a),(b),(c),(d) WHERE a.x + b.x + c.x = d.x RETURN count(*)';
const DEADLINE = 200;

export default async function ({ edgewise, folder }) {
  const { open, LimitError } = await edgewise();
  const figures = [];
  for (const backend of BACKENDS) {
    const db = await open(urlOf(backend, folder, 'deadline'));
    await db.query('UNWIND range(1, 2000) AS x CREATE ({x: x})');
    const stoppers = { timeout: () => DEADLINE, signal: () => AbortSignal.timeout(DEADLINE) };
    for (const [option, make] of Object.entries(stoppers)) {
      const run = () =>
        db.query(ENDLESS, {}, { [option]: make() }).catch((error) => {
          if (!(error instanceof LimitError)) throw error;
        });
      let worst = 0;
      for (let i = 0; i < 5; i++) worst = Math.max(worst, (await timed(run)) - DEADLINE);
      figures.push({
        name: `${backend}: stop after its ${option}, worst of 5`,
        value: worst,
        unit: 'ms',
        target: { atMost: 100 },
      });
    }
    await db.close();
  }
  return figures;
}
