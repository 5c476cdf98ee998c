// Runs Edgewise beside its peers: npm run bench -- [engine,engine,...|all] [vertices]
// Prints JSON to stdout, progress and tables to stderr; exits 1 if answers differ.
// Optional env: TIMEOUT_S (per workload, default 20), WORKLOADS (comma-separated subset), PEERS_DIR.
import { fork } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { generateGraph, writeCsv } from './graph.js';
import { installPeers } from './modules.js';
import { formatFigures, formatResults } from './report.js';
import { median } from './statistics.js';
import { ratiosOf } from './targets.js';
import { createWorkloads } from './workloads.js';

const WORKLOAD_TIMEOUT_S = Number(process.env.TIMEOUT_S ?? 20);
const SETUP_TIMEOUT_S = 90; // load, close, open
const TINY_N = 100; // size of the database that cold start is measured on
const COLD_STARTS = 3;

function choose(list, known) {
  const chosen = !list || list === 'all' ? known : list.split(',');
  const unknown = chosen.filter((name) => !known.includes(name));
  if (unknown.length) throw new Error(`Unknown: ${unknown.join(', ')}. Known: ${known.join(', ')}`);
  return chosen;
}

const adapters = readdirSync(new URL('engines', import.meta.url)).filter((file) => !file.startsWith('_'));
const engines = choose(
  process.argv[2],
  adapters.map((file) => file.replace(/\.js$/, '')),
);
const n = Number(process.argv[3] ?? 100_000);
const workloads = choose(
  process.env.WORKLOADS,
  createWorkloads(n).map(({ name }) => name),
);

/** Runs a job in a child process, killing it if a step overruns. Resolves to { [step]: result }. */
function runJob(job) {
  const child = fork(new URL('child.js', import.meta.url), [JSON.stringify(job)], {
    execArgv: ['--max-old-space-size=8192'],
    stdio: ['ignore', 2, 2, 'ipc'],
  });
  const results = {};
  let step = job.kind === 'load' ? 'load' : 'open';
  let timer;
  child.on('message', (message) => {
    clearTimeout(timer);
    if (message.error) results[step] = { status: 'error', error: message.error };
    else if (message.result) results[message.step] = message.result;
    else {
      step = message.begin;
      const seconds = workloads.includes(step) ? WORKLOAD_TIMEOUT_S : SETUP_TIMEOUT_S;
      timer = setTimeout(() => {
        results[step] = { status: `>${seconds} s` };
        child.kill('SIGKILL');
      }, seconds * 1000);
    }
  });
  return new Promise((resolve) =>
    child.on('close', (code, signal) => {
      clearTimeout(timer);
      if (code !== 0) results[step] ??= { status: 'crash', error: `exit ${signal ?? code}` };
      resolve(results);
    }),
  );
}

function sizeMb(dir) {
  const stats = readdirSync(dir, { recursive: true }).map((file) => statSync(join(dir, file)));
  return stats.reduce((sum, stat) => sum + (stat.isFile() ? stat.size : 0), 0) / 1e6;
}

async function benchmark(engine, root, tiny, full) {
  const jobOn = (dataset) => {
    const dir = join(root, `${engine}-${dataset.name}`);
    mkdirSync(dir);
    return { engine, dir, ...dataset };
  };
  const failed = (results) => Object.values(results).some((result) => result.status);

  const tinyJob = jobOn(tiny);
  const tinyLoad = await runJob({ ...tinyJob, kind: 'load' });
  if (failed(tinyLoad)) return tinyLoad;
  const starts = [];
  while (starts.length < COLD_STARTS)
    starts.push((await runJob({ ...tinyJob, kind: 'query', workloads: [] })).open);
  const coldStart = starts.find((start) => start.status) ?? { ms: median(starts.map((start) => start.ms)) };

  const job = jobOn(full);
  let results = { coldStart, ...(await runJob({ ...job, kind: 'load' })) };
  if (failed(results)) return results;
  results.disk = { mb: sizeMb(job.dir) };

  // A time-out or crash ends the child, so carry on with the rest in a new one.
  for (let left = workloads; left.length; left = left.filter((name) => !results[name])) {
    const next = await runJob({ ...job, kind: 'query', workloads: left });
    results = { ...next, ...results };
    if (next.open.status) break;
  }
  return results;
}

function findMismatches(results) {
  return workloads.filter(
    (name) => new Set(engines.map((e) => results[e][name]?.digest).filter(Boolean)).size > 1,
  );
}

if (engines.some((engine) => !engine.startsWith('edgewise'))) installPeers();
const root = mkdtempSync(join(tmpdir(), 'graph-bench-'));
try {
  const dataset = (name, size) => ({
    name,
    n: size,
    csv: writeCsv(generateGraph(size), join(root, `csv-${name}`)),
  });
  const [tiny, full] = [dataset('tiny', TINY_N), dataset('full', n)];
  const results = {};
  for (const engine of engines) {
    const start = performance.now();
    results[engine] = await benchmark(engine, root, tiny, full);
    console.error(`${engine}: ${Math.round((performance.now() - start) / 1000)} s`);
  }
  const mismatches = findMismatches(results);
  console.log(
    JSON.stringify({ n, node: process.version, cores: availableParallelism(), mismatches, results }, null, 2),
  );
  console.error(formatResults(results, { n, tinyN: TINY_N, workloads, mismatches }));
  console.error(formatFigures(ratiosOf(results)));
  process.exitCode = mismatches.length ? 1 : 0;
} finally {
  rmSync(root, { recursive: true, force: true });
}
