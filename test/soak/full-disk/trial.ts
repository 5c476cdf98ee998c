import { expect } from 'vitest';
import type { Random } from '../../../conformance/src/suite/harness/random.js';
import { CLEAN } from '../../graphs.js';
import { Rounds, type Step } from '../disks/rounds.js';
import type { Ask } from './driven.js';
import type { SmallDisk } from './small-disk.js';

export type Kind = 'level' | 'sqlite' | 'postgres';

/** With the small buffers, a transaction reaches the disk before its commit. */
const SETTINGS = {
  level: [{}, { spillSize: 12_000 }],
  sqlite: [{}, { pragmas: { cache_size: 5, wal_autocheckpoint: 20 } }],
  postgres: [{}],
};

/** As many as there are kinds of round. */
const ROUNDS_IN_A_CYCLE = 6;

export interface Setting {
  kind: Kind;
  disk: SmallDisk;
  ask: Ask;
  random: Random;
  /** The path or URL of a graph. */
  locate(name: string): string;
  /** How often each action was refused for want of room, and how often it got by. */
  tally: Record<string, number>;
}

/** The life of one graph, during which the disk fills up. */
export class Trial {
  readonly #setting: Setting;
  readonly #rounds: Rounds;
  readonly #graph: Partial<Step>;
  readonly #isTight: boolean;
  #round = 0;

  /** @param isTight - Whether a full disk has no room at all, or some by chance. */
  constructor(setting: Setting, isTight: boolean) {
    const { kind, random, locate } = setting;
    this.#setting = setting;
    this.#isTight = isTight;
    this.#rounds = isTight
      ? new Rounds(60, 70_000)
      : new Rounds(random.pick([3, 60, 300]), random.pick([0, 0, 40_000, 200_000]));
    this.#graph = { kind, location: locate('graph'), settings: random.pick(SETTINGS[kind]) };
  }

  /** Creates the graph, and writes some rounds. */
  async begin() {
    const { random } = this.#setting;
    await this.open();
    for (let left = random.below(this.#isTight ? 3 : 2 * ROUNDS_IN_A_CYCLE); left >= 0; left--) {
      await this.commit();
      if (random.below(5) === 0) await this.do('close').then(() => this.open());
    }
  }

  /** With room again, the open graph has all that was acknowledged and no more, takes a write, and keeps it. */
  async end() {
    this.#setting.disk.free();
    await this.commit();
    await this.expectWhole();
    await this.do('close');
    await this.open({ readOnly: true });
    await this.expectWhole();
    await this.do('close');
    await this.drop();
  }

  async drop() {
    await this.do('drop');
    this.#round = 0;
  }

  fill() {
    const { disk, random } = this.#setting;
    disk.fill(this.#isTight ? 0 : random.below(random.pick([1, 40_000, 200_000, 1_200_000])));
  }

  free() {
    this.#setting.disk.free();
  }

  do(action: Step['action'], more: Partial<Step> = {}) {
    return this.#setting.ask({ ...this.#graph, action, ...more });
  }

  open(options = {}) {
    return this.do('open', { options });
  }

  async commit() {
    const { ask, random } = this.#setting;
    const durability = random.pick(['full', 'normal', 'off'] as const);
    if (random.below(8) === 0) await ask(this.#rounds.rollback(durability));
    await ask(this.#rounds.commit(this.#round + 1, durability, random.below(4) === 0));
    this.#round++;
  }

  /** Commits until that is refused, if it is within two cycles. Reading must go on. */
  async commitUntilRefused() {
    for (let left = 2 * ROUNDS_IN_A_CYCLE; left > 0; left--) {
      if (!(await this.fits('commit', this.commit()))) break;
    }
    await this.expectWhole();
  }

  /** Tells whether there was room for some work, which may fail in no other way. */
  async fits(name: string, work: Promise<unknown>): Promise<boolean> {
    const fits = await work.then(
      () => true,
      (error) => (error.code === 'OUT_OF_SPACE' ? false : Promise.reject(error)),
    );
    const { tally } = this.#setting;
    const outcome = `${name} ${fits ? 'done' : 'refused'}`;
    tally[outcome] = (tally[outcome] ?? 0) + 1;
    return fits;
  }

  async expectWhole() {
    const rows = await this.do('read', { statements: this.#rounds.queries });
    expect(this.#rounds.roundIn(rows)).toBe(this.#round);
    expect(await this.do('check')).toEqual(CLEAN);
  }
}
