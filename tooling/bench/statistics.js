import { existsSync, readFileSync } from 'node:fs';

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** The milliseconds that some work takes. */
export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** For each piece of work, the median over rounds of its time for one call. They take turns, so drift hits all alike. */
export async function timeEach(works, { rounds = 15, calls = 100 } = {}) {
  const times = works.map(() => []);
  for (let round = -1; round < rounds; round++) {
    for (const [i, work] of works.entries()) {
      const ms = await timed(async () => {
        for (let call = 0; call < calls; call++) await work(call);
      });
      if (round >= 0) times[i].push(ms / calls);
    }
  }
  return times.map(median);
}

export function peakRssMb() {
  // On Linux maxRSS starts from the parent's size at fork; VmHWM does not.
  const kb = existsSync('/proc/self/status')
    ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1])
    : process.resourceUsage().maxRSS;
  return (kb * 1024) / 1e6;
}
