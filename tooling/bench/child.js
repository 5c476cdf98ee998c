// Runs one job for one engine and reports to run.js over IPC.
//
// An adapter (engines/<name>.js) exports:
//   notes                      a line on settings and caveats
//   load({ dir, graph, csv })  bulk-loads into the empty `dir`; returns { close }
//   open({ dir, csv })         returns { close, ops }; `ops` maps a workload's name to
//                              (params) => answer. Leave out what the engine lacks.
// Any of these may be async; synchronous operations are never awaited.
import { createHash } from 'node:crypto';
import { generateGraph } from './graph.js';
import { median, peakRssMb } from './statistics.js';
import { createWorkloads } from './workloads.js';

const BUDGET_MS = 700; // stop timing a workload after this long...
const MIN_PASSES = 3; // ...but not before this many passes...
const SLOW_MS = 2000; // ...unless the passes so far took this long
const MAX_PASSES = 200;

const job = JSON.parse(process.argv[2]);
const importAdapter = () => import(`./engines/${job.engine}.js`);
const send = (message) => new Promise((resolve) => process.send(message, resolve));
const begin = (step) => send({ begin: step });
const report = (step, result) => send({ step, result: { ...result, peakRssMb: peakRssMb() } });

async function runPass(op, params) {
  const answers = [];
  const start = performance.now();
  for (const p of params) {
    const answer = op(p);
    answers.push(answer instanceof Promise ? await answer : answer);
  }
  return { ms: performance.now() - start, answers };
}

/** Median over passes of the mean time per operation. `passes: 0` means that only the warm-up ran. */
async function measure(op, { params, normalise = (answer) => answer }) {
  const [head, ...tail] = params(0);
  const first = await runPass(op, [head]);
  const rest = await runPass(op, tail);
  const warmUp = { ms: first.ms + rest.ms, answers: [...first.answers, ...rest.answers] };
  const times = [];
  let spent = 0;
  while (warmUp.ms < SLOW_MS && spent < SLOW_MS && times.length < MAX_PASSES) {
    const { ms } = await runPass(op, params(times.length + 1));
    times.push(ms);
    spent += ms;
    if (spent > BUDGET_MS && times.length >= MIN_PASSES) break;
  }
  const answers = JSON.stringify(warmUp.answers.map((answer) => normalise(answer)));
  return {
    ms: (times.length ? median(times) : warmUp.ms) / warmUp.answers.length,
    firstMs: first.ms,
    passes: times.length,
    digest: createHash('sha1').update(answers).digest('hex').slice(0, 12),
    sample: answers.slice(0, 60),
  };
}

async function load() {
  await begin('load');
  const adapter = await importAdapter();
  const graph = generateGraph(job.n);
  const start = performance.now();
  const db = await adapter.load({ dir: job.dir, graph, csv: job.csv });
  const loaded = performance.now();
  await report('load', { ms: loaded - start, notes: adapter.notes });
  await begin('close');
  await db.close();
  await report('close', { ms: performance.now() - loaded });
}

async function query() {
  await begin('open');
  const start = performance.now();
  const db = await (await importAdapter()).open({ dir: job.dir, csv: job.csv });
  await db.ops.pointLookup({ uid: 0 });
  await report('open', { ms: performance.now() - start });

  for (const workload of createWorkloads(job.n).filter(({ name }) => job.workloads.includes(name))) {
    const op = db.ops[workload.name];
    await begin(workload.name);
    const result = op
      ? await measure(op, workload).catch((error) => ({ status: 'error', error: error.message }))
      : { status: 'n/a' };
    await report(workload.name, result);
  }
  await begin('exit');
  await db.close();
}

try {
  await { load, query }[job.kind]();
  process.exit(0);
} catch (error) {
  await send({ error: error.message.split('\n')[0] });
  process.exit(1);
}
