// Fills a real file system under a graph, at points and to a degree that the seed chooses.
import { join } from 'node:path';
import pg from 'pg';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Random } from '../../conformance/src/suite/harness/random.js';
import { hasPostgres, startPostgres } from '../postgres-server.js';
import { startDriver } from './full-disk/driven.js';
import { canMount, SmallDisk } from './full-disk/small-disk.js';
import { type Kind, type Setting, Trial } from './full-disk/trial.js';
import { IS_FULL, report, scaled, SEED } from './scale.js';

/** LevelDB writes whenever it opens. The others must be readable on a full disk. */
async function reopen(trial: Trial, { kind, random }: Setting) {
  const readOnly = random.below(2) === 0;
  const hasOpened = await trial.fits('opening', trial.open({ readOnly }));
  expect(hasOpened || kind === 'level').toBe(true);
  if (hasOpened) await trial.expectWhole();
  if (hasOpened && !readOnly) return trial.commitUntilRefused();
  if (hasOpened) await trial.do('close');
  trial.free();
  await trial.open();
}

/** Each ends with the graph open. */
const SCENES: Record<string, (trial: Trial, setting: Setting) => Promise<void>> = {
  async writing(trial) {
    await trial.begin();
    for (let i = 0; i < 2; i++) {
      trial.fill();
      await trial.commitUntilRefused();
    }
  },

  async 'a backup'(trial, { disk, locate }) {
    const backup = { location: locate('backup') };
    await trial.begin();
    trial.fill();
    if (!(await trial.fits('backup', trial.do('backup', backup)))) {
      expect(await trial.do('exists', backup)).toBe(false);
      // A creation that fails leaves a few pages, which hold no graph.
      expect(disk.sizeOf('backup')).toBeLessThanOrEqual(40_960);
      trial.free();
      await trial.do('backup', backup);
    }
    await trial.do('close');
    trial.free();
    await trial.do('open', backup);
    await trial.expectWhole();
    await trial.do('close');
    await trial.do('drop', backup);
    await trial.open();
  },

  async 'a closed graph'(trial, setting) {
    await trial.begin();
    await trial.do('close');
    trial.fill();
    await reopen(trial, setting);
  },

  async dropping(trial, { disk }) {
    await trial.begin();
    await trial.do('close');
    trial.fill();
    await trial.drop();
    expect(disk.sizeOf('graph')).toBe(0);
    trial.free();
    await trial.open();
  },

  async closing(trial, setting) {
    await trial.begin();
    trial.fill();
    await trial.commitUntilRefused();
    await trial.do('close');
    trial.fill();
    await reopen(trial, setting);
  },

  async creating(trial) {
    trial.fill();
    if (await trial.fits('creation', trial.open())) return trial.commitUntilRefused();
    trial.free();
    await trial.open();
  },

  async 'a kill'(trial, setting) {
    await trial.begin();
    trial.fill();
    await trial.commitUntilRefused();
    await trial.do('die');
    await reopen(trial, setting);
  },
};

/** Its tables are on the disk. Its log is not, as a server that cannot write that shuts down. */
async function serverOn(disk: SmallDisk) {
  const asUser = ['unshare', '--user', '--map-user=1', '--map-group=1'];
  const server = await startPostgres({}, [...disk.launcher, ...asUser]);
  onTestFinished(() => server.stop());
  const client = new pg.Client(server.url);
  await client.connect();
  await client.query(`CREATE TABLESPACE small LOCATION ${client.escapeLiteral(disk.folder)}`);
  await client.query('ALTER DATABASE postgres SET default_tablespace = small');
  await client.end();
  return server;
}

const KINDS: Kind[] = IS_FULL && hasPostgres ? ['level', 'sqlite', 'postgres'] : ['level', 'sqlite'];

describe.runIf(canMount)('a full disk', { timeout: scaled(120_000, 1_200_000) }, () => {
  it.each(KINDS)('costs %s no commit, and is over once there is room', async (kind) => {
    const disk = new SmallDisk();
    const server = kind === 'postgres' ? await serverOn(disk) : undefined;
    const setting: Setting = {
      kind,
      disk,
      ask: startDriver(server ? [] : disk.launcher),
      random: new Random(SEED),
      locate: (name) => (server ? `${server.url}?graph=${name}` : join(disk.folder, name)),
      tally: {},
    };
    expect(await setting.ask({ action: 'exists', kind, location: setting.locate('graph') })).toBe(false);
    const scenes = Object.entries(SCENES).slice(0, scaled(4, Infinity));
    const passes = scaled(1, server ? 3 : 20);
    for (let pass = 0; pass < passes; pass++) {
      for (const [name, scene] of scenes) {
        const trial = new Trial(setting, pass === 0);
        try {
          await scene(trial, setting);
          await trial.end();
        } catch (cause) {
          throw new Error(`In pass ${pass}, with ${name}: ${cause.message}`, { cause });
        }
      }
    }
    report(`A full disk under ${kind}`, { trials: passes * scenes.length, ...setting.tally });
    expect(Object.keys(setting.tally)).toEqual(expect.arrayContaining(['commit refused', 'backup refused']));
  });

  it('keeps a SQLite file that holds another graph, or is open, when a graph in it is dropped', async () => {
    const disk = new SmallDisk();
    const ask = startDriver(disk.launcher);
    const [first, second] = ['first', 'second'].map((graph) => ({
      kind: 'sqlite',
      location: join(disk.folder, 'graphs'),
      settings: { graph },
    }));
    const expectKept = async () => {
      disk.fill(0);
      await expect(ask({ action: 'drop', ...first })).rejects.toMatchObject({ code: 'OUT_OF_SPACE' });
      expect(await ask({ action: 'exists', ...first })).toBe(true);
      disk.free();
    };
    await ask({ action: 'open', ...first });
    await expectKept();
    await ask({ action: 'close' });
    await ask({ action: 'open', ...second });
    await ask({ action: 'close' });
    await expectKept();
  });
});
