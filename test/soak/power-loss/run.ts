import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Random } from '../../../conformance/src/suite/harness/random.js';
import { DRIVER, type Step } from '../disks/rounds.js';
import { ALL_KEPT, Disk, type Event, type Image, type Outcome, writeImage } from './disk.js';
import { countOutcomes, everyOutcome, NONE_KEPT, someOutcome, tornOutcome } from './outcomes.js';
import { atRound, type Kind, onceBegun, onceDone, type Promised, verify } from './promises.js';
import { record } from './recorder.js';
import { stepsOf, type Workload } from './workloads.js';

/** These hold no data, and are seldom synced. Their outcomes are left to chance, or there would never be few. */
const WITHOUT_DATA = /(^|\/)(LOG|LOG\.old|LOCK|guard)($|\/)|-shm$/;

/** How many outcomes of a cut are opened. */
export interface Effort {
  /** All, if there are no more than this. */
  few: number;
  /** Otherwise this many by chance. Unless it is 0, each cut also has one with a torn sector. */
  samples: number;
  /** Of the cuts, only so many by chance. */
  cuts?: number;
}

/** How many cuts had all their outcomes opened and how many a sample, and how many different states that gave. */
export const newTally = () => ({ enumeratedCuts: 0, enumeratedStates: 0, sampledCuts: 0, sampledStates: 0 });

export class BrokenPromise extends Error {
  readonly #image: Image;

  constructor(message: string, image: Image, options: ErrorOptions) {
    super(message, options);
    this.#image = image;
  }

  /** Threads and clocks make each record different, so the seed alone may not bring the state back. */
  keepFiles(): this {
    const folder = mkdtempSync(join(tmpdir(), 'edgewise-cut-'));
    writeImage(this.#image, folder);
    this.message += `\nThe files are in ${folder}`;
    return this;
  }
}

/** A moment at which the power may fail. */
interface Cut {
  time: number;
  promised: Promised;
}

/** What one process has done to a disk, after all that earlier ones did. */
export class Run {
  readonly #workload: Workload;
  readonly #events: Event[];
  readonly #cuts: Cut[];

  private constructor(workload: Workload, events: Event[], cuts: Cut[]) {
    this.#workload = workload;
    this.#events = events;
    this.#cuts = cuts;
  }

  static record(workload: Workload, disk = new Disk(), round = 0, promised = atRound(0)): Run {
    const { kind } = workload;
    const steps = stepsOf(workload, round);
    const start = disk.events.length;
    const lineOf = (step: Step, root: string) =>
      `${JSON.stringify({ ...step, kind, location: step.location && join(root, step.location) })}\n`;
    const answers = record(disk, (root) => ({
      args: [DRIVER],
      input: steps.map((step) => lineOf(step, root)).join(''),
    }));
    assert.equal(answers, '{}\n'.repeat(steps.length));
    return new Run(workload, disk.events, cutsIn(disk.events, start, steps, promised, kind));
  }

  /** The same run, had it not synced some files or folders, from the first such sync on. */
  withoutSyncs(paths: RegExp): Run {
    const isDropped = (event: Event) => event.type === 'sync' && paths.test(event.path);
    const first = this.#events.findIndex(isDropped);
    assert(first >= 0, `Nothing that matches ${paths} is synced`);
    const events = this.#events.map((event) => (isDropped(event) ? { ...event, began: 0 } : event));
    return new Run(
      this.#workload,
      events,
      this.#cuts.filter(({ time }) => time > first),
    );
  }

  /** Cuts the power throughout the run, and throws at the first state that breaks a promise. */
  async cutPower(
    { few, samples, cuts = Infinity }: Effort,
    random: Random,
    tally = newTally(),
  ): Promise<void> {
    const seen = new Set<string>();
    const disk = new Disk();
    const count = Math.min(cuts, this.#cuts.length);
    for (const cut of random.some(this.#cuts, count, count).sort((a, b) => a.time - b.time)) {
      for (const event of this.#events.slice(disk.events.length, cut.time)) disk.apply(event);
      const units = disk.units();
      const data = units.filter(({ path }) => !WITHOUT_DATA.test(path));
      const others = units.filter(({ path }) => WITHOUT_DATA.test(path));
      const open = async (outcomes: Iterable<Outcome>) => {
        const before = seen.size;
        for (const outcome of outcomes) {
          const image = disk.image(outcome);
          const digest = digestOf(image, cut.promised);
          if (!seen.has(digest)) await this.#verify(image, cut);
          seen.add(digest);
        }
        return seen.size - before;
      };
      if (countOutcomes(data) <= few) {
        tally.enumeratedCuts++;
        tally.enumeratedStates += await open(everyOutcome(data, others, random));
      } else {
        tally.sampledCuts++;
        const byChance = Array.from({ length: samples }, () => someOutcome(units, random));
        tally.sampledStates += await open([NONE_KEPT, ...byChance]);
      }
      const sectors = data.filter(({ sector }) => sector !== undefined);
      if (samples > 0 && sectors.length > 0)
        tally.sampledStates += await open([tornOutcome(units, sectors, random)]);
    }
  }

  /**
   * Ends the run at a moment by chance, and records a process that goes on from there with another script. After a
   * kill, all that was written is seen, though no more of it is durable than before.
   */
  async resumeAfter(end: 'kill' | 'power cut', script: string, random: Random): Promise<Run> {
    const cut = random.pick(this.#cuts);
    const disk = new Disk(this.#events.slice(0, cut.time));
    const image = disk.image(end === 'kill' ? ALL_KEPT : someOutcome(disk.units(), random));
    const round = await this.#verify(image, cut);
    const workload = { ...this.#workload, script };
    if (end === 'kill') return Run.record(workload, disk, round, cut.promised);
    return Run.record(workload, Disk.of(image), round, { ...cut.promised, ...atRound(round) });
  }

  async #verify(image: Image, { time, promised }: Cut): Promise<number> {
    try {
      return await verify(image, this.#workload.kind, this.#workload.rounds, promised);
    } catch (cause) {
      const next = this.#events[time];
      const moment = next?.type === 'sync' ? `during a sync of ${next.path}` : 'after a step';
      const message = `A power cut ${moment} breaks ${JSON.stringify(promised)}: ${(cause as Error).message}`;
      throw new BrokenPromise(message, image, { cause });
    }
  }
}

/**
 * The cuts are just before each sync ends, and where the promises end. One at any other time can leave nothing that
 * the next of these cannot, and no more is durable by then.
 */
function cutsIn(
  events: Event[],
  start: number,
  [first, ...steps]: Step[],
  before: Promised,
  kind: Kind,
): Cut[] {
  const cuts: Cut[] = [];
  let step: Step | undefined = first;
  let promised = onceBegun(before, first, kind);
  for (let time = start; time < events.length; time++) {
    if (events[time].type === 'sync') cuts.push({ time, promised });
    if (events[time].type !== 'answer') continue;
    const done = onceDone(promised, step!);
    step = steps.shift();
    promised = step ? onceBegun(done, step, kind) : done;
    if (!step || promised.isVoid) cuts.push({ time, promised: done });
  }
  return cuts.filter((cut) => !cut.promised.isVoid);
}

function digestOf(image: Image, promised: Promised): string {
  const hash = createHash('sha1').update(JSON.stringify(promised));
  for (const [path, bytes] of image) hash.update(`${path} ${bytes?.length}`).update(bytes ?? '');
  return hash.digest('base64');
}
