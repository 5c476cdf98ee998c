import type { Durability } from '@edgewise/core';
import { Rounds, type Step } from '../disks/rounds.js';
import { BACKUP, GRAPH, type Kind } from './promises.js';

export interface Workload {
  kind: Kind;
  rounds: Rounds;
  /** The options of the backend. */
  settings?: object;
  /** See {@link stepsOf}. */
  script: string;
}

const DURABILITIES: Record<string, Durability> = { f: 'full', n: 'normal', o: 'off' };

/**
 * The steps of a script, between an opening and a closing. Each word is one:
 * - `f`, `n` and `o` commit the next round with the durability of that initial.
 * - With `-undo`, a large statement fails on the way. With `-rollback`, a large transaction is rolled back instead.
 * - `reopen`, `backup`, and `drop`, which also creates the graph anew.
 */
export function stepsOf({ rounds, settings, script }: Workload, round = 0): Step[] {
  const open: Step = { action: 'open', location: GRAPH, settings };
  const steps = [open];
  for (const word of script.match(/\S+/g) ?? []) {
    const [initial, variant] = word.split('-');
    if (word === 'reopen') steps.push({ action: 'close', round }, open);
    else if (word === 'backup') steps.push({ action: 'backup', location: BACKUP, round });
    else if (word === 'drop') {
      steps.push({ action: 'close', round }, { action: 'drop', location: GRAPH }, open);
      round = 0;
    } else if (variant === 'rollback') steps.push(rounds.rollback(DURABILITIES[initial]));
    else steps.push(rounds.commit(++round, DURABILITIES[initial], variant === 'undo'));
  }
  return [...steps, { action: 'close', round }];
}

const SMALL = new Rounds(3);
/** Its large rounds are too large for the journal. */
const LARGE = new Rounds(250);
const SPILLING = { rounds: new Rounds(60), settings: { spillSize: 12_000 } };

/** The cache is so small that a transaction writes to the log before its commit. */
const CHECKPOINTING = {
  rounds: new Rounds(100),
  settings: { pragmas: { cache_size: 5, wal_autocheckpoint: 20 } },
};

type Plan = Omit<Workload, 'kind'>;

/** A little of everything. */
export const TOURS: Record<Kind, Workload> = {
  level: { kind: 'level', ...SPILLING, script: 'f f f f-rollback n reopen f f f backup' },
  sqlite: { kind: 'sqlite', ...CHECKPOINTING, script: 'f f f f-rollback n reopen f f f backup' },
};

const OF_LEVEL: Record<string, Plan> = {
  'small commits': { rounds: SMALL, script: 'f f f f f f f reopen f f f' },
  'a journal that fills up': { rounds: new Rounds(3, 50_000), script: 'f '.repeat(24) },
  "a journal that fills up with 'normal'": { rounds: new Rounds(3, 50_000), script: `f ${'n '.repeat(34)}` },
  'large commits': { rounds: LARGE, script: 'f f f f f f f' },
  "large commits with 'normal'": { rounds: LARGE, script: 'f n n n n n n n n' },
  'spills, and their rollback': { ...SPILLING, script: 'f f-undo f-rollback f n-undo n-rollback n f' },
  'mixed durabilities': { rounds: LARGE, script: 'n n f n f o f o o f o o reopen f n' },
  'a log that fills up': { rounds: new Rounds(3, 1_500_000), script: 'f f f f f f f n n n n n n f' },
  'reopening, and compaction': { rounds: SMALL, script: `${'f reopen n reopen '.repeat(3)} f reopen` },
  'a backup, and a drop': { rounds: SMALL, script: 'f f n backup f drop f f' },
};

const OF_SQLITE: Record<string, Plan> = {
  'small commits': { rounds: SMALL, script: 'f f f f f reopen f f' },
  'checkpoints, spills, and their rollback': { ...CHECKPOINTING, script: 'f f-undo f-rollback f f f f f f' },
  "checkpoints with 'normal'": { ...CHECKPOINTING, script: 'n n-undo n n-rollback n n n n n n n' },
  'mixed durabilities': { ...CHECKPOINTING, script: 'n n f n f o f n n f o o reopen f' },
  'a backup, and a drop': { rounds: SMALL, script: 'f f n backup f drop f f' },
};

export function workloadsOf(kind: Kind): [string, Workload][] {
  return Object.entries({ level: OF_LEVEL, sqlite: OF_SQLITE }[kind]).map(([name, plan]) => [
    name,
    { kind, ...plan },
  ]);
}
