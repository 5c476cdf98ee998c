// The ratios that the project holds itself to, from the results of one run.
import { geometricMean } from './statistics.js';

const PEERS = ['ladybug', 'kuzu', 'grafeo'];
const READS = [
  'pointLookup',
  'oneHop',
  'twoHop',
  'threeHop',
  'groupByCity',
  'topInDegree',
  'shortestPath',
  'triangles',
];
const IN_GREMLIN = READS.slice(0, 4);

/** Gives the figures for which the run had the engines and workloads. */
export function ratiosOf(results) {
  const ms = (engine, step) => results[engine]?.[step]?.ms ?? NaN;
  const best = (step) => Math.min(...PEERS.map((peer) => ms(peer, step)).filter(Number.isFinite));
  const loading = (engine) => ms(engine, 'load') + ms(engine, 'close');
  const ratio = (name, value, target) => ({ name, value, unit: '×', target });

  const figures = ['memory', 'sqlite', 'level'].flatMap((backend) => {
    const engine = `edgewise-${backend}`;
    const inMemory = backend === 'memory';
    const leads = READS.map((step) => best(step) / ms(engine, step));
    const peak = Math.max(...Object.values(results[engine] ?? {}).map(({ peakRssMb = 0 }) => peakRssMb));
    return [
      ratio(`${backend}: lead over the best peer, geometric mean`, geometricMean(leads), {
        atLeast: inMemory ? 3 : 2,
      }),
      ratio(`${backend}: least lead (${READS[leads.indexOf(Math.min(...leads))]})`, Math.min(...leads), {
        atLeast: inMemory ? 1 : 1 / 1.5,
      }),
      inMemory
        ? ratio('memory: loading, to Kuzu', loading(engine) / loading('kuzu'), { atMost: 1.5 })
        : ratio(`${backend}: loading, to hand-written SQL`, loading(engine) / loading('sqlite'), {
            atMost: 2,
          }),
      ratio(
        `${backend}: synced insert, to Ladybug`,
        ms(engine, 'insertFsync') / ms('ladybug', 'insertFsync'),
        { atMost: 2 },
      ),
      { name: `${backend}: peak memory`, value: peak, unit: 'MB', target: { atMost: 500 } },
    ];
  });
  figures.push(
    ratio('sqlite: first answer, to Ladybug', ms('edgewise-sqlite', 'open') / ms('ladybug', 'open'), {
      atMost: 1,
    }),
    ratio('memory: PageRank, lead over the best peer', best('pageRank') / ms('edgewise-memory', 'pageRank'), {
      atLeast: 1.5,
    }),
    ratio('memory: components, lead over the best peer', best('wcc') / ms('edgewise-memory', 'wcc'), {
      atLeast: 3,
    }),
    ...IN_GREMLIN.map((step) =>
      ratio(`Gremlin: ${step}, to openCypher`, ms('edgewise-gremlin', step) / ms('edgewise-memory', step), {
        atMost: 3,
      }),
    ),
  );
  return figures.filter(({ value }) => Number.isFinite(value));
}
