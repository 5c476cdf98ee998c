// Ten times the graph, with a cache that holds only a part of it. Each size has a process of its own.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { generateGraph, writeCsv } from '../graph.js';
import { BACKENDS, N, ratio, time, urlOf } from './_stores.js';

const worker = fileURLToPath(new URL('_load-and-ask.js', import.meta.url));

export default function ({ folder }) {
  const sizes = [N, 10 * N].map((n) => ({ n, csv: writeCsv(generateGraph(n), join(folder, `csv-${n}`)) }));
  const digests = new Set();
  const figures = BACKENDS.flatMap((backend) => {
    const [small, large] = sizes.map((size) => {
      const job = JSON.stringify({ ...size, url: urlOf(backend, folder, `scale-${size.n}`) });
      return JSON.parse(execFileSync(process.execPath, [worker, job], { encoding: 'utf8' }));
    });
    digests.add(large.answers);
    return [
      time(`${backend}: loading ${10 * N} vertices`, large.loadMs),
      ratio(`${backend}: that, to ${N}`, large.loadMs / small.loadMs, { atMost: 13 }),
      time(`${backend}: one pass of the reads, but for triangles`, large.readMs),
      {
        name: `${backend}: peak memory`,
        value: large.peakRssMb,
        unit: 'MB',
        target: backend === 'memory' ? undefined : { atMost: 1000 },
      },
    ];
  });
  if (digests.size > 1) throw new Error('The backends gave different answers');
  return figures;
}
