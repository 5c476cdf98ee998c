import type { Graph } from '@edgewise/core';
import { cpSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Crashes, type Verifier } from '../../conformance/src/crash/crashes.js';
import { KINDS, statementsOf } from '../../conformance/src/crash/rounds.js';
import { scratchFolder } from '../command.js';
import { places, STORED } from '../graphs.js';
import { type Open, precompile } from './kills/precompiled.js';
import { report, scaled, SEED } from './scale.js';

type Kind = (typeof STORED)[number];

/** Graphs that are written one after the other: the vertices of a large transaction, and the kills on each. */
type Plan = [graphs: number, size: number, kills: number][];

/** From 100 vertices on a transaction spills. From 8,192 edges on, SQLite also drops and rebuilds its indexes. */
const PLANS: Record<Kind, Plan> = scaled<Record<Kind, Plan>>(
  { level: [[1, 120, 4]], sqlite: [[1, 120, 4]], postgres: [[1, 10, 3]] },
  {
    level: [
      [33, 10, 100],
      [13, 120, 50],
      [2, 2000, 25],
    ],
    sqlite: [
      [40, 10, 100],
      [19, 120, 50],
      [1, 2000, 30],
      [1, 8500, 20],
    ],
    postgres: [
      [8, 10, 100],
      [3, 120, 50],
      [2, 2000, 25],
    ],
  },
);

/** Node reads the certificates that this names as it starts, which takes longer than all else that a writer does. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

const { freshUrl } = places();

function verifierOf(db: Graph): Verifier {
  return {
    transact: (statements) =>
      db.transaction(async (tx) => {
        const results = [];
        for (const { text, params } of statements) results.push((await tx.query(text, params)).rows);
        return results;
      }),
    problems: async () => [...(await db.check()).problems],
  };
}

/** Where writers work, and where their work is verified. */
interface Place {
  readonly location: string;
  /** Files are verified in a copy, so that it is the next writer that has to recover them. */
  locationToVerify(): string;
}

async function freshPlace(kind: Kind, folder: string): Promise<Place> {
  if (kind === 'postgres') {
    const location = await freshUrl(kind);
    return { location, locationToVerify: () => location };
  }
  const [original, copy] = [join(folder, 'original'), join(folder, 'copy')];
  rmSync(original, { recursive: true, force: true });
  mkdirSync(original);
  return {
    location: `${kind}:${join(original, 'graph')}`,
    locationToVerify() {
      rmSync(copy, { recursive: true, force: true });
      cpSync(original, copy, { recursive: true });
      return `${kind}:${join(copy, 'graph')}`;
    },
  };
}

async function withGraph(open: Open, location: string, work: (verifier: Verifier) => Promise<unknown>) {
  const db = await open(location, { durability: 'off' });
  await work(verifierOf(db)).finally(() => db.close());
}

/** Of ten writers, two die while they open and recover the graph, one while it closes it, and the rest writing. */
async function killOne(crashes: Crashes) {
  const choice = crashes.random.below(10);
  if (choice < 2 && crashes.hasOpened) return crashes.killOpening();
  await crashes.withWriter(async (writer) => {
    // The first writer does every kind of round, which shows how long each takes.
    await crashes.commit(writer, crashes.acknowledged === 0 ? KINDS.length + 1 : crashes.random.below(3));
    await (choice === 2 ? crashes.killClosing(writer) : crashes.killWriting(writer));
  });
}

it.each(STORED)(
  '%s loses nothing when its writers are killed',
  async (kind) => {
    const folder = scratchFolder();
    const { open, module: writeModule } = await precompile(folder);
    await withGraph(open, (await freshPlace(kind, folder)).location, async ({ transact }) => {
      for (let round = 1; round <= KINDS.length; round++) await transact(statementsOf(round, 120));
    });
    const module = writeModule();

    const kills: Record<string, number> = {};
    const totals = { verified: 0, commits: 0, unacknowledgedCommits: 0 };
    const graphs = PLANS[kind].flatMap(([count, ...graph]) => Array.from({ length: count }, () => graph));
    for (const [number, [size, count]] of graphs.entries()) {
      const { location, locationToVerify } = await freshPlace(kind, folder);
      const crashes = new Crashes({
        module,
        location,
        size,
        seed: Math.imul(SEED + 1000 * number, 0x9e3779b1),
        env,
      });
      for (let kill = 1; kill <= count; kill++) {
        try {
          await killOne(crashes);
          const { acknowledged } = crashes;
          await withGraph(open, locationToVerify(), (verifier) => crashes.verify(verifier));
          totals.unacknowledgedCommits += crashes.acknowledged - acknowledged;
          totals.verified++;
        } catch (cause) {
          throw new Error(`Kill ${kill} on graph ${number}, with the seed ${SEED}: ${cause}`, { cause });
        }
      }
      totals.commits += crashes.acknowledged;
      for (const [phase, times] of Object.entries(crashes.kills)) kills[phase] = (kills[phase] ?? 0) + times;
    }
    report(`Kills on ${kind}`, { ...totals, kills });
    expect(Object.values(kills).reduce((sum, times) => sum + times)).toBe(totals.verified);
    expect(totals.commits).toBeGreaterThan(KINDS.length * graphs.length);
  },
  scaled(120_000, 4 * 3_600_000),
);
