// A mutation fuzzer. The parsers run in a worker thread, which is replaced if an input hangs or ends it.
import { build } from 'esbuild';
import { once } from 'node:events';
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { seededRandom } from '../../../packages/algorithms/src/community/level.js';
import { mutator } from './mutate.js';
import type { Input, Outcome } from './serve.js';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const BATCH = 50;
const LONGEST_SEED = 3000;
const MOST_LEARNT = 5000;

export interface Corpus {
  readonly seeds: readonly string[];
  readonly words?: readonly string[];
}

/** A count of inputs, which then follow from the seed alone, or seconds of CPU time. */
export type Budget = { readonly inputs: number } | { readonly seconds: number };

export interface Finding extends Input {
  readonly signature: string;
  readonly detail?: string;
}

function cpuSeconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export class Fuzzer {
  /** For all files, until the fuzzer stops. */
  readonly folder: string;
  /** The position in its batch of the input that the worker is at. */
  readonly #position = new Int32Array(new SharedArrayBuffer(4));
  readonly #hangSeconds: number;
  #worker: Worker | undefined;

  private constructor(folder: string, hangSeconds: number) {
    this.folder = folder;
    this.#hangSeconds = hangSeconds;
  }

  /**
   * @param entry - The module that calls `serve`.
   * @param hangSeconds - An input hangs if it takes this much CPU time, or twenty times as long on the clock.
   */
  static async start(entry: URL, hangSeconds: number) {
    // The bundle finds the libraries from here.
    const cache = join(ROOT, 'node_modules/.cache');
    await mkdir(cache, { recursive: true });
    const folder = await mkdtemp(join(cache, 'fuzz-'));
    await build({
      entryPoints: [fileURLToPath(entry)],
      outfile: join(folder, 'worker.mjs'),
      tsconfig: join(ROOT, 'tsconfig.json'),
      bundle: true,
      packages: 'external',
      platform: 'node',
      format: 'esm',
      target: 'node20',
    });
    return new Fuzzer(folder, hangSeconds);
  }

  /** Goes on after a finding, and gives the shortest input for each distinct one. */
  async run(name: string, { seeds, words = [] }: Corpus, budget: Budget, seed: number) {
    const corpus = [...seeds];
    const random = seededRandom(seed);
    const mutate = mutator(corpus, words, random);
    const counts = { inputs: 0, accepted: 0, refused: 0, finding: 0 };
    const findings = new Map<string, Finding>();
    const refusals = new Set<string>();
    const started = cpuSeconds();
    const isTimed = 'seconds' in budget;

    while (isTimed ? cpuSeconds() - started < budget.seconds : counts.inputs < budget.inputs) {
      const inputs = Array.from({ length: BATCH }, (_, i) => ({
        // Long inputs are slow, so they are few.
        text: mutate(isTimed && i < 5 ? 200_000 : 2000),
        variant: Math.floor(random() * 2 ** 30),
      }));
      for (const [input, { kind, signature, detail }] of await this.try(name, inputs)) {
        counts.inputs++;
        counts[kind]++;
        if (kind === 'finding' && input.text.length < (findings.get(signature)?.text.length ?? Infinity)) {
          if (isTimed && !findings.has(signature)) console.info(`${name}: found ${signature}`);
          findings.set(signature, { ...input, signature, detail });
        }
        // Edits pile up on some of the inputs that passed, and on those that were refused for a new reason.
        const isPromising = kind === 'accepted' ? counts.accepted % 20 === 0 : !refusals.has(signature);
        if (kind === 'refused') refusals.add(signature);
        if (isTimed && isPromising && kind !== 'finding' && input.text.length <= LONGEST_SEED) {
          const slot = seeds.length + Math.floor(random() * Math.min(MOST_LEARNT, 4 * seeds.length));
          corpus[Math.min(slot, corpus.length)] = input.text;
        }
      }
    }
    const { inputs, accepted, refused } = counts;
    const figures = { inputs, accepted, refused, seconds: Math.round(cpuSeconds() - started) };
    return { figures, findings: [...findings.values()] };
  }

  /** Gives the inputs with their outcomes, or only the one that has hung or ended the worker. */
  async try(name: string, inputs: readonly Input[]): Promise<(readonly [Input, Outcome])[]> {
    const worker = (this.#worker ??= await this.#startWorker());
    const hang = new AbortController();
    let last = { position: -1, cpu: 0, clock: 0 };
    const watchdog = setInterval(() => {
      const now = { position: Atomics.load(this.#position, 0), cpu: cpuSeconds(), clock: performance.now() };
      if (now.position !== last.position) last = now;
      if (Math.max(now.cpu - last.cpu, (now.clock - last.clock) / 20_000) > this.#hangSeconds) hang.abort();
    }, 50);
    try {
      worker.postMessage({ name, inputs });
      const [outcomes] = await once(worker, 'message', { signal: hang.signal });
      return inputs.map((input, i) => [input, outcomes[i]]);
    } catch (error) {
      await this.#stopWorker();
      const input = inputs[Atomics.load(this.#position, 0)];
      const fate = hang.signal.aborted ? 'Hang' : `Crash (${String(error)})`;
      return [
        [input, { kind: 'finding', signature: `${fate} at ${JSON.stringify(input.text.slice(0, 60))}` }],
      ];
    } finally {
      clearInterval(watchdog);
    }
  }

  async stop() {
    await this.#stopWorker();
    await rm(this.folder, { recursive: true });
  }

  async #startWorker() {
    const worker = new Worker(join(this.folder, 'worker.mjs'), {
      workerData: { position: this.#position, folder: this.folder },
      execArgv: [],
      // The stack is as large as that of a main thread.
      resourceLimits: { stackSizeMb: 1.15, maxOldGenerationSizeMb: 1024 },
    });
    await once(worker, 'message');
    return worker;
  }

  async #stopWorker() {
    await this.#worker?.terminate();
    this.#worker = undefined;
  }
}
