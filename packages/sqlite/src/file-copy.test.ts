import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { addVertex, commitTo, openStore, vertexIdsIn } from '../../../test/stores.js';
import { freshPath } from '../test/files.js';
import { cwd, nodeArguments } from '../test/programs.js';
import { sqlite } from './index.js';

/** Answers each expression that it is sent with its value, or with the code of its error. */
const SERVER = `
  let store;
  const open = async (readOnly) => void (store = await backend.open({ ...options, readOnly, create: !readOnly }));
  const idsOf = (view) => view.scan('vertex').next();
  const ids = async () => {
    const view = await store.read();
    try { return idsOf(view); } finally { view.close(); }
  };
  const add = async (id) => {
    const writer = await store.write({ durability: 'full' });
    try { writer.addVertices([id], [[]], [{ keys: [], values: [] }]); writer.commit(); } finally { writer.close(); }
  };
  process.on('message', async (text) => {
    try { process.send({ value: await eval(text) }); } catch (error) { process.send({ value: error.code ?? error.message }); }
  });`;

/** Starts another process, after a command of the shell. */
function start(path: string, command = ':') {
  const node = [process.execPath, ...nodeArguments(path, SERVER)];
  const child = spawn('sh', ['-c', `${command}; exec "$@"`, 'sh', ...node], {
    cwd,
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  onTestFinished(() => void child.kill());
  return async (text: string) => {
    child.send(text);
    return (await once(child, 'message'))[0].value;
  };
}

/** A process that permissions apply to. The driver is loaded first, as its user may not read the checkout. */
async function startUnprivileged(path: string) {
  const ask = start(path);
  await ask(`sqlite(${JSON.stringify(freshPath())}).open(options).then((store) => store.close())`);
  await ask('if (process.getuid() === 0) process.setuid(65534)');
  return ask;
}

async function closedGraph() {
  const path = freshPath();
  await commitTo(sqlite(path), addVertex(1));
  return path;
}

/** Sets the modes of a file and its folder, until the function that it gives is called. */
function restrict(path: string, file: number, folder: number) {
  const lift = () => {
    chmodSync(dirname(path), 0o755);
    chmodSync(path, 0o644);
  };
  chmodSync(path, file);
  chmodSync(dirname(path), folder);
  onTestFinished(lift);
  return lift;
}

describe.skipIf(process.platform === 'win32')('a closed graph', () => {
  it.each([
    ['file', 0o444, 0o777],
    ['folder', 0o666, 0o555],
    ['file and folder', 0o444, 0o555],
  ])('is read without a log by a user who may not write its %s', async (_, file, folder) => {
    const path = await closedGraph();
    restrict(path, file, folder);
    const ask = await startUnprivileged(path);
    expect([await ask('backend.exists()'), await ask('open(true)')]).toEqual([true, undefined]);
    expect([await ask('ids()'), await ask('store.check()')]).toEqual([[1], []]);
    expect(readdirSync(dirname(path))).toEqual(['graph.db']);
  });

  it("shows such a reader the owner's later commits, and keeps its snapshots", async () => {
    const path = await closedGraph();
    const lift = restrict(path, 0o444, 0o777);
    const ask = await startUnprivileged(path);
    await ask('open(true).then(async () => void (globalThis.snapshot = await store.read()))');

    lift();
    await commitTo(sqlite(path), addVertex(2));
    restrict(path, 0o444, 0o777);
    expect(await ask('ids()')).toEqual([1, 2]);
    expect(readdirSync(dirname(path))).toEqual(['graph.db']);

    lift();
    await openStore(sqlite(path));
    await commitTo(sqlite(path), addVertex(3));
    expect([await ask('ids()'), await ask('idsOf(snapshot)')]).toEqual([[1, 2, 3], [1]]);
  });

  it('is never read without the commits that a killed process has left in its log', async () => {
    const path = await closedGraph();
    const program = `${SERVER}; await open(false); await add(2); process.kill(process.pid, 'SIGKILL');`;
    spawnSync(process.execPath, nodeArguments(path, program), { cwd });
    restrict(path, 0o444, 0o555);
    const ask = await startUnprivileged(path);
    expect([await ask('open(true)'), await ask('ids()')]).toEqual([undefined, [1, 2]]);
  });

  it.each([true, false])('is read where no file can grow, with readOnly %s', async (readOnly) => {
    const path = await closedGraph();
    const ask = start(path, 'ulimit -f 1');
    expect([await ask(`open(${readOnly})`), await ask('ids()')]).toEqual([undefined, [1]]);
    if (!readOnly) expect([await ask('add(2)'), await ask('ids()')]).toEqual(['OUT_OF_SPACE', [1]]);
    await ask('store.close()');
    await commitTo(sqlite(path), addVertex(3));
    expect(await vertexIdsIn(sqlite(path))).toEqual([1, 3]);
  });
});
