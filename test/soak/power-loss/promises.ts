// What the manual promises after a power cut, and whether an image of a disk keeps it.
import { Graph } from '@edgewise/core';
import { level } from '@edgewise/level';
import { sqlite } from '@edgewise/sqlite';
import assert from 'node:assert/strict';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Rounds, Step } from '../disks/rounds.js';
import { type Image, writeImage } from './disk.js';

const BACKENDS = { level, sqlite };
export type Kind = keyof typeof BACKENDS;

export const GRAPH = 'graph';
export const BACKUP = 'backup';

/** Syncs cost nothing in memory. */
const SCRATCH = existsSync('/dev/shm') ? '/dev/shm' : tmpdir();

export interface Promised {
  /** The graph is as one of these rounds, or of those between, has left it. */
  least: number;
  most: number;
  /** Nothing is promised, as LevelDB was written with the durability `'off'`. */
  isVoid?: boolean;
  backup?: { round: number; isDone: boolean };
}

export const atRound = (round: number): Promised => ({ least: round, most: round });

export function onceBegun(promised: Promised, { action, round, durability }: Step, kind: Kind): Promised {
  const isVoid = promised.isVoid || (durability === 'off' && kind === 'level');
  if (action === 'backup') return { ...promised, backup: { round: round!, isDone: false } };
  if (action === 'drop') return { ...promised, least: 0 };
  return { ...promised, isVoid, most: Math.max(promised.most, action === 'commit' ? round! : 0) };
}

export function onceDone(promised: Promised, { action, round, durability }: Step): Promised {
  if (action === 'backup') return { ...promised, backup: { round: round!, isDone: true } };
  if (action === 'drop') return { ...promised, ...atRound(0) };
  const settles = action === 'close' || (action === 'commit' && durability === 'full');
  return settles ? { ...promised, ...atRound(round!), isVoid: false } : promised;
}

/** Opens an image, and gives the round that it is at. It throws if a promise is broken. */
export async function verify(image: Image, kind: Kind, rounds: Rounds, promised: Promised): Promise<number> {
  const folder = mkdtempSync(join(SCRATCH, 'edgewise-'));
  const using = async <T>(name: string, options: object, work: (db: Graph) => Promise<T>) => {
    const db = await Graph.open(BACKENDS[kind](join(folder, name)), options);
    return work(db).finally(() => db.close());
  };
  const roundOf = async (db: Graph) => {
    const rows = [];
    for (const { text, params } of rounds.queries) rows.push((await db.query(text, params)).rows);
    assert.deepEqual((await db.check()).problems, []);
    return rounds.roundIn(rows);
  };
  try {
    writeImage(image, folder);
    const { least, most, backup } = promised;
    const round = await using(GRAPH, { create: least === 0 }, async (db) => {
      const found = await roundOf(db);
      assert(least <= found && found <= most, `The graph is at round ${found}, not at ${least} to ${most}`);
      await db.query('CREATE (:Further)');
      return found;
    });
    const further = await using(GRAPH, { create: false }, (db) => db.query('MATCH (f:Further) RETURN f'));
    assert.equal(further.rows.length, 1, 'A further write is lost');
    if (backup) {
      const copied = await using(BACKUP, { readOnly: true }, roundOf).catch((error) => {
        if (backup.isDone || !['GRAPH_NOT_FOUND', 'CORRUPTED'].includes(error.code)) throw error;
      });
      assert(copied === undefined || copied === backup.round, `The backup is at round ${copied}`);
    }
    return round;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
