import { invalidArgument } from '@edgewise/core/internal';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { Random } from '../suite/harness/random.js';
import { type Kind, kindOf, KINDS, lastRoundIn, STATE_QUERIES, stateAfter, statementsOf } from './rounds.js';
import { WriterProcess } from './writer-process.js';

/** What {@link crashTest} kills, and how often. */
export interface CrashTestOptions {
  /**
   * The path or URL of a module that Node can load as it is. It exports `open(location, options)`, which gives
   * `Graph.open(backend, options)` on the backend under test.
   */
  readonly module: string | URL;
  /** A fresh, empty place, as `open` takes it. The graph is left there. */
  readonly location: string;
  /** How many writers are killed. Default: 10. */
  readonly kills?: number;
  /** How many vertices, and as many edges, a large transaction writes. Default: 10,000. */
  readonly size?: number;
  /** Chooses the transactions that are aimed at, and the moments within them. Default: 1. */
  readonly seed?: number;
}

/** What {@link crashTest} has done. */
export interface CrashTestReport {
  /** How many transactions the graph has in the end. */
  readonly commits: number;
  /** How many writers were killed in each kind of transaction, and how many more on opening. */
  readonly kills: Readonly<Record<string, number>>;
}

/** One in this many writers is followed by one that is killed while it opens, and perhaps recovers, the graph. */
const OPENING_KILL_ODDS = 4;

/**
 * Kills a writer with SIGKILL at random moments, again and again: in small and large transactions, index builds
 * and recovery. After each kill the graph must open, hold every acknowledged commit and no part of any other
 * transaction, and pass `check`. It rejects at the first fault.
 *
 * @example
 * ```ts
 * it('survives kills', () => crashTest({ module: new URL('open.js', import.meta.url), location: './crashes' }));
 * ```
 */
export async function crashTest(options: CrashTestOptions): Promise<CrashTestReport> {
  const { module, location, kills = 10, size = 10_000, seed = 1 } = options;
  for (const [name, value] of Object.entries({ kills, size })) {
    if (!Number.isSafeInteger(value) || value < 1)
      throw invalidArgument(`${name} must be a whole number above 0`);
  }
  const url = module instanceof URL || module.startsWith('file:') ? module : pathToFileURL(module);
  const crashes = new Crashes({ module: String(url), location, size, seed });
  for (let kill = 0; kill <= kills; kill++) {
    try {
      await crashes.runWriter(kill === kills);
    } catch (cause) {
      throw new Error(`After ${kill} kills with the seed ${seed}: ${(cause as Error).message}`, { cause });
    }
  }
  return { commits: crashes.acknowledged, kills: crashes.kills };
}

interface Settings {
  readonly module: string;
  readonly location: string;
  readonly size: number;
  readonly seed: number;
}

/** A row of writers on one graph. Each first verifies what the one before it has left. */
class Crashes {
  /** The last round that is known to be committed. */
  acknowledged = 0;
  readonly kills: Record<string, number> = {};
  readonly #settings: Settings;
  readonly #random: Random;
  /** How many milliseconds each took the last time. */
  readonly #durations = new Map<Kind | 'opening', number>();

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#random = new Random(settings.seed);
  }

  async runWriter(isLast: boolean): Promise<void> {
    if (this.#durations.size > 0 && this.#random.below(OPENING_KILL_ODDS) === 0) await this.#killOpening();
    const writer = this.#start();
    try {
      await writer.loaded;
      await this.#timed('opening', writer.opened);
      await this.#verify(writer);
      if (isLast) return;
      // The first writer does every kind of round, which shows how long each takes.
      const rounds = this.#random.below(KINDS.length) + (this.acknowledged === 0 ? KINDS.length : 0);
      for (let i = 0; i < rounds; i++)
        await this.#timed(kindOf(this.acknowledged + 1), this.#commitNext(writer));
      await this.#killWriting(writer);
    } finally {
      await writer.kill();
    }
  }

  #start(): WriterProcess {
    const { module, location } = this.#settings;
    return new WriterProcess({ module, location, durability: this.#random.pick(['full', 'normal']) });
  }

  async #verify(writer: WriterProcess): Promise<void> {
    // A transaction waits for a commit that a server is still doing for the dead writer.
    const state = await writer.transact(STATE_QUERIES);
    const last = lastRoundIn(state);
    if (last !== this.acknowledged && last !== this.acknowledged + 1) {
      throw new Error(
        `Commit ${this.acknowledged} was the last to be acknowledged, but the graph is at ${last}`,
      );
    }
    const expected = stateAfter(last, this.#settings.size);
    if (!isDeepStrictEqual(state, expected)) {
      const difference = `It has ${JSON.stringify(state)}\ninstead of ${JSON.stringify(expected)}`;
      throw new Error(`The graph holds part of a transaction, at commit ${last}.\n${difference}`);
    }
    const problems = await writer.problems();
    if (problems.length > 0) throw new Error(`The check has found problems:\n${problems.join('\n')}`);
    this.acknowledged = last;
  }

  async #commitNext(writer: WriterProcess): Promise<void> {
    await writer.transact(statementsOf(this.acknowledged + 1, this.#settings.size));
    this.acknowledged++;
  }

  async #killWriting(writer: WriterProcess): Promise<void> {
    let isKilled = false;
    const writeOn = async (): Promise<void> => {
      while (!isKilled) await this.#commitNext(writer);
    };
    const moment = this.#momentIn(kindOf(this.acknowledged + 1));
    // It fails with the kill. If the writer fails earlier, the kill says why.
    const writing = writeOn().catch(() => undefined);
    await moment;
    isKilled = true;
    this.#count(kindOf(this.acknowledged + 1));
    await writer.kill();
    await writing;
  }

  async #killOpening(): Promise<void> {
    const writer = this.#start();
    await writer.loaded;
    await this.#momentIn('opening');
    this.#count('opening');
    await writer.kill();
  }

  /** Half of the moments are near the end, where the commit is. */
  #momentIn(phase: Kind | 'opening'): Promise<void> {
    const [from, to] = this.#random.pick([
      [0, 1],
      [0.7, 1.1],
    ]);
    const fraction = from + ((to - from) * this.#random.below(1000)) / 1000;
    return setTimeout(fraction * (this.#durations.get(phase) ?? 0));
  }

  async #timed(phase: Kind | 'opening', work: Promise<unknown>): Promise<void> {
    const start = performance.now();
    await work;
    this.#durations.set(phase, performance.now() - start);
  }

  #count(phase: Kind | 'opening'): void {
    this.kills[phase] = (this.kills[phase] ?? 0) + 1;
  }
}
