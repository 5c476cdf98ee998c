// Records what a real process does to its files, and opens what a disk could have kept of that at each moment.
import { afterAll, describe, expect, it } from 'vitest';
import { Random } from '../../conformance/src/suite/harness/random.js';
import { Disk } from './power-loss/disk.js';
import { countOutcomes, everyOutcome } from './power-loss/outcomes.js';
import type { Kind } from './power-loss/promises.js';
import { record } from './power-loss/recorder.js';
import { BrokenPromise, type Effort, newTally, Run } from './power-loss/run.js';
import { hasStrace } from './power-loss/strace.js';
import { TOURS, workloadsOf } from './power-loss/workloads.js';
import { IS_FULL, report, scaled, SEED } from './scale.js';

const TIMEOUT = scaled(120_000, 1_800_000);

/** Each of these syncs is needed. The first few are tried in the short form too. */
const SYNCS: Record<Kind, [string, RegExp][]> = {
  level: [
    ['the journal', /^graph\/JOURNAL$/],
    ["the graph's folder", /^graph$/],
    ['the folder above', /^\.$/],
    ['the marker', /^graph\/EDGEWISE/],
    ['the log', /^graph\/\d+\.log$/],
    ['the tables', /^graph\/\d+\.ldb$/],
    ['the manifest', /^graph\/MANIFEST/],
    ["the backup's folder", /^backup$/],
  ],
  sqlite: [
    ['the log', /^graph-wal$/],
    ['the folder', /^\.$/],
    ['the file', /^graph$/],
    ['the backup', /^backup$/],
  ],
};

describe.runIf(hasStrace).each(['level', 'sqlite'] as const)('%s', { timeout: TIMEOUT }, (kind) => {
  const tally = newTally();
  let tour: Run | undefined;
  const theTour = () => (tour ??= Run.record(TOURS[kind]));
  afterAll(() => report(`Power cuts on ${kind}`, tally));

  async function expectPromisesKept(run: Run, effort: Effort, random: Random) {
    const states = () => tally.enumeratedStates + tally.sampledStates;
    const before = states();
    await run.cutPower(effort, random, tally).catch((error) => {
      throw error instanceof BrokenPromise ? error.keepFiles() : error;
    });
    expect(states()).toBeGreaterThan(before);
  }

  it('keeps its promises through a little of everything', () => {
    const effort = scaled({ few: 2, samples: 1, cuts: 6 }, { few: 16, samples: 3 });
    return expectPromisesKept(theTour(), effort, new Random(SEED));
  });

  it.runIf(IS_FULL).each(workloadsOf(kind))('keeps its promises through %s', (_, workload) =>
    expectPromisesKept(Run.record(workload), { few: 16, samples: 3 }, new Random(SEED)),
  );

  it.each(scaled(['power cut'] as const, ['power cut', 'kill'] as const))(
    'keeps its promises while it recovers from a %s',
    async (end) => {
      const random = new Random(SEED);
      const effort = scaled({ few: 2, samples: 1, cuts: 2 }, { few: 8, samples: 2 });
      for (let i = 0; i < scaled(1, 4); i++) {
        const script = scaled('f', random.pick(['', 'f f', 'n f']));
        await expectPromisesKept(await theTour().resumeAfter(end, script, random), effort, random);
      }
    },
  );

  it.each(SYNCS[kind].slice(0, scaled(kind === 'level' ? 2 : 1, Infinity)))(
    'would break them without the syncs of %s',
    async (_, paths) => {
      const cutting = theTour().withoutSyncs(paths).cutPower({ few: 0, samples: 0 }, new Random(SEED));
      await expect(cutting).rejects.toThrow(BrokenPromise);
    },
  );
});

describe.runIf(hasStrace)('the recorder', () => {
  function recorded(source: string) {
    const disk = new Disk();
    record(disk, (root) => ({
      args: ['--eval', `const at = (name) => path.join(process.argv[1], name); ${source}`, root],
    }));
    return disk;
  }

  it('gives each state that a disk could keep, and no other', () => {
    const disk = recorded(`
      const file = fs.openSync(at('draft'), 'w');
      fs.writeSync(file, 'a'.repeat(512));
      fs.fsyncSync(file);
      fs.fsyncSync(fs.openSync(at('.')));
      fs.writeSync(file, 'b'.repeat(1024), 0);
      fs.renameSync(at('draft'), at('file'));`);
    const states = [...everyOutcome(disk.units(), [], new Random(SEED))].map((outcome) =>
      [...disk.image(outcome)]
        .map(([name, bytes]) => `${name} ${String(bytes).replace(/(.)\1{511}/g, '$1')}`)
        .join(),
    );
    const contents = ['a', 'b', 'a\0', 'b\0', 'ab', 'bb'];
    expect(countOutcomes(disk.units())).toBe(16);
    expect(new Set(states)).toEqual(
      new Set(contents.flatMap((content) => [`draft ${content}`, `file ${content}`])),
    );
  });

  it('fails on a call that it does not model', () => {
    const source = "fs.writevSync(fs.openSync(at('file'), 'w'), [Buffer.of(1), Buffer.of(2)])";
    expect(() => recorded(source)).toThrow('This call of writev on file is not modelled');
  });

  it('fails unless the record gives the real bytes', () => {
    // Reads are not traced, so it misses that this one moves the position.
    const source = `
      fs.writeFileSync(at('file'), 'old');
      const file = fs.openSync(at('file'), 'r+');
      fs.readSync(file, Buffer.alloc(1));
      fs.writeSync(file, 'x');`;
    expect(() => recorded(source)).toThrow('The record does not give the real bytes of file');
  });
});
