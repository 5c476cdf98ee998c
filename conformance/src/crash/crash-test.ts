import { invalidArgument } from '@edgewise/core/internal';
import { pathToFileURL } from 'node:url';
import { Crashes } from './crashes.js';
import { KINDS } from './rounds.js';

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
      await runWriter(crashes, kill === kills);
    } catch (cause) {
      throw new Error(`After ${kill} kills with the seed ${seed}: ${(cause as Error).message}`, { cause });
    }
  }
  return { commits: crashes.acknowledged, kills: crashes.kills };
}

/** Runs a writer that first verifies what the one before it has left. */
async function runWriter(crashes: Crashes, isLast: boolean): Promise<void> {
  const { random } = crashes;
  if (crashes.hasOpened && random.below(OPENING_KILL_ODDS) === 0) await crashes.killOpening();
  await crashes.withWriter(async (writer) => {
    await crashes.verify(writer);
    if (isLast) return;
    // The first writer does every kind of round, which shows how long each takes.
    await crashes.commit(
      writer,
      random.below(KINDS.length) + (crashes.acknowledged === 0 ? KINDS.length : 0),
    );
    await crashes.killWriting(writer);
  });
}
