import { float } from '@edgewise/core';
import type { PropertyRecord, Value } from '@edgewise/core/storage';
import type { Case } from '../case.js';
import type { Place } from '../harness/place.js';
import { Random } from '../harness/random.js';
import type { Reader } from '../harness/reader.js';
import { times } from '../harness/rows.js';
import type { Writer } from '../harness/writer.js';

const SEEDS = [1, 2, 3];
const TRANSACTIONS = 25;
const NAMES = ['a', 'a\0', '😀'];
const VALUES: readonly Value[] = [0, 7, float(7), 0.5, 2n ** 62n + 1n, '', 'text', false, [1, null]];
const ENTRY_KEYS = ['\0', 'a', 'a\0', 'aa', 'ab', 'b', '\x7f', '\x80', '\xff', '\xff\xff'];

/** Makes writes that core could make. */
class RandomWrites {
  readonly #random: Random;
  #count = 0;

  constructor(random: Random) {
    this.#random = random;
  }

  async apply(writer: Writer): Promise<void> {
    const random = this.#random;
    for (let left = 1 + random.below(4); left > 0; left--) await random.pick(this.#choices(writer))();
  }

  #choices(writer: Writer): (() => Promise<void>)[] {
    const random = this.#random;
    const vertices = [...writer.model.vertices.keys()];
    const edges = [...writer.model.edges.keys()];
    const labels = (): string[] => random.some(NAMES, 0, 3);
    const element = (): { id: number; properties: PropertyRecord } => ({
      id: this.#newId(),
      properties: this.#record(),
    });
    const ends = (): { source: number; target: number } => ({
      source: random.pick(vertices.slice(0, 4)),
      target: random.pick(vertices),
    });
    const addVertices = (): Promise<void> => writer.add(times(3, () => ({ ...element(), labels: labels() })));
    const addEdges = (): Promise<void> =>
      writer.add(
        [],
        times(6, () => ({ ...element(), ...ends(), label: random.pick(NAMES) })),
      );
    if (vertices.length === 0) return [addVertices];
    return [
      addVertices,
      addEdges,
      addEdges,
      () => writer.setLabels(random.some(vertices, 1, 4).map((id) => [id, labels()])),
      () =>
        writer.setProperties(
          'vertex',
          random.some(vertices, 1, 4).map((id) => [id, this.#record()]),
        ),
      () =>
        writer.setProperties(
          'edge',
          random.some(edges, 1, 4).map((id) => [id, this.#record()]),
        ),
      () => writer.removeEdges(random.some(edges, 1, 5)),
      () => writer.removeVertices(random.some(vertices, 1, 2)),
      () =>
        writer.setEntries(
          random.some(ENTRY_KEYS, 1, 5).map((key) => [key, random.pick([null, random.text(2)])]),
        ),
    ];
  }

  /** Never the same twice, out of order, and now and then far from the others. */
  #newId(): number {
    return ((this.#count++ * 389) % 4099) + this.#random.pick([0, 0, 0, 2 ** 40]);
  }

  #record(): PropertyRecord {
    const keys = this.#random.some(NAMES, 0, 3);
    return { keys, values: keys.map(() => this.#random.pick(VALUES)) };
  }
}

async function runSeed(place: Place, seed: number): Promise<void> {
  const random = new Random(seed);
  const writes = new RandomWrites(random);
  let store = await place.store();
  let readers: Reader[] = [];
  for (let round = 0; round < TRANSACTIONS; round++) {
    const writer = await store.begin();
    for (let left = 1 + random.below(3); left > 0; left--) {
      const ending = random.pick([undefined, 'releaseSavepoint', 'rollbackToSavepoint'] as const);
      if (ending) await writer.savepoint();
      await writes.apply(writer);
      if (random.below(4) === 0) await writer.verify();
      if (ending) await writer[ending]();
    }
    if (random.below(3) === 0) readers.push(await store.read());
    await (random.below(4) === 0 ? writer.close() : writer.commit());
    await store.verify();
    if (readers.length > 2) {
      const [reader] = readers.splice(random.below(readers.length), 1);
      await reader.verify();
      await reader.close();
    }
    if (round === Math.floor(TRANSACTIONS / 2)) {
      for (const reader of readers) await reader.verify();
      readers = [];
      store = await place.reopen(store);
    }
  }
  for (const reader of readers) await reader.verify();
}

export const RANDOM_CASES: readonly Case[] = SEEDS.map((seed) => ({
  name: `writes, savepoints, rollbacks and readers agree with a plain model (seed ${seed})`,
  run: (place) => runSeed(place, seed),
}));
