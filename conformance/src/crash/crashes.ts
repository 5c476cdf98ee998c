import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { Random } from '../suite/harness/random.js';
import { kindOf, lastRoundIn, STATE_QUERIES, stateAfter, statementsOf } from './rounds.js';
import { WriterProcess } from './writer-process.js';

interface Settings {
  readonly module: string;
  readonly location: string;
  readonly size: number;
  readonly seed: number;
  /** The environment of the writers, if not that of this process. */
  readonly env?: NodeJS.ProcessEnv;
}

/** An open graph, through which a state is verified. */
export type Verifier = Pick<WriterProcess, 'transact' | 'problems'>;

/** A row of writers on one graph, and the ways to kill them. */
export class Crashes {
  /** The last round that is known to be committed. */
  acknowledged = 0;
  readonly kills: Record<string, number> = {};
  readonly random: Random;
  readonly #settings: Settings;
  /** How many milliseconds each phase took the last time. */
  readonly #durations = new Map<string, number>();

  constructor(settings: Settings) {
    this.#settings = settings;
    this.random = new Random(settings.seed);
  }

  get hasOpened(): boolean {
    return this.#durations.has('opening');
  }

  /** Starts a writer, and kills it after `work` at the latest. */
  async withWriter(work: (writer: WriterProcess) => Promise<void>): Promise<void> {
    const writer = this.#start();
    try {
      await writer.loaded;
      await this.#timed('opening', writer.opened);
      await work(writer);
    } finally {
      await writer.kill();
    }
  }

  /** Fails unless the graph is sound, and is at the last acknowledged round or the next. */
  async verify(verifier: Verifier): Promise<void> {
    // A transaction waits for a commit that a server is still doing for the dead writer.
    const state = await verifier.transact(STATE_QUERIES);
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
    const problems = await verifier.problems();
    if (problems.length > 0) throw new Error(`The check has found problems:\n${problems.join('\n')}`);
    this.acknowledged = last;
  }

  async commit(writer: WriterProcess, rounds: number): Promise<void> {
    for (let i = 0; i < rounds; i++) await this.#timed(this.#nextPhase(writer), this.#commitNext(writer));
  }

  async killWriting(writer: WriterProcess): Promise<void> {
    let isKilled = false;
    const writeOn = async (): Promise<void> => {
      while (!isKilled) await this.#commitNext(writer);
    };
    const moment = this.#momentIn(this.#nextPhase(writer), kindOf(this.acknowledged + 1));
    // It fails with the kill. If the writer fails earlier, the kill says why.
    const writing = writeOn().catch(() => undefined);
    await moment;
    isKilled = true;
    this.#count(kindOf(this.acknowledged + 1));
    await writer.kill();
    await writing;
  }

  async killOpening(): Promise<void> {
    const writer = this.#start();
    await writer.loaded;
    await this.#momentIn('opening');
    this.#count('opening');
    await writer.kill();
  }

  /** The first time, it lets the closing end, which shows how long that takes. */
  async killClosing(writer: WriterProcess): Promise<void> {
    const closing = this.#timed('closing', writer.closeGraph());
    // It fails with the kill. If the writer fails earlier, the kill says why.
    const closed = closing.catch(() => undefined);
    await (this.#durations.has('closing') ? this.#momentIn('closing') : closed);
    this.#count('closing');
    await writer.kill();
  }

  #start(): WriterProcess {
    const { module, location, env } = this.#settings;
    return new WriterProcess({ module, location, durability: this.random.pick(['full', 'normal']) }, env);
  }

  #nextPhase(writer: WriterProcess): string {
    const kind = kindOf(this.acknowledged + 1);
    return writer.isCold ? `cold ${kind}` : kind;
  }

  async #commitNext(writer: WriterProcess): Promise<void> {
    await writer.transact(statementsOf(this.acknowledged + 1, this.#settings.size));
    this.acknowledged++;
  }

  /** Half of the moments are near the end, where the commit is. */
  #momentIn(phase: string, otherwise = phase): Promise<void> {
    const [from, to] = this.random.pick([
      [0, 1],
      [0.7, 1.1],
    ]);
    const fraction = from + ((to - from) * this.random.below(1000)) / 1000;
    return setTimeout(fraction * (this.#durations.get(phase) ?? this.#durations.get(otherwise) ?? 0));
  }

  async #timed(phase: string, work: Promise<unknown>): Promise<void> {
    const start = performance.now();
    await work;
    this.#durations.set(phase, performance.now() - start);
  }

  #count(phase: string): void {
    this.kills[phase] = (this.kills[phase] ?? 0) + 1;
  }
}
