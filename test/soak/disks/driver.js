// A process that does to a graph what each line of its input says, and answers each with a line.
import { Graph } from 'edgewise/core';
import { writeSync } from 'node:fs';
import { createInterface } from 'node:readline';

let backend;
let db;
let durability;

/** Lets each transaction have a durability of its own, as a plug-in's writes can. */
async function openStore(options) {
  const store = await backend.open(options);
  const write = store.write.bind(store);
  store.write = (given) => write({ ...given, durability: durability ?? given.durability });
  return store;
}

async function backendOf({ kind, location, settings }) {
  return (await import(`edgewise/${kind}`))[kind](location, settings);
}

async function rowsOf(graph, statements) {
  const results = [];
  for (const { text, params, failsWith } of statements) {
    try {
      results.push((await graph.query(text, params)).rows);
    } catch (error) {
      if (!failsWith || error.code !== failsWith) throw error;
      continue;
    }
    if (failsWith) throw new Error(`This did not fail: ${text}`);
  }
  return results;
}

const ACTIONS = {
  async open(step) {
    backend = await backendOf(step);
    db = await Graph.open({ ...backend, open: openStore }, step.options);
  },
  async commit(step) {
    durability = step.durability;
    await db.transaction((tx) => rowsOf(tx, step.statements));
  },
  async rollback(step) {
    durability = step.durability;
    const tx = await db.begin();
    await rowsOf(tx, step.statements).finally(() => tx.rollback());
  },
  read: ({ statements }) => rowsOf(db, statements),
  check: () => db.check(),
  close: () => db.close(),
  backup: async (step) => db.backup(await backendOf(step)),
  exists: async (step) => (await backendOf(step)).exists(),
  die: () => process.kill(process.pid, 'SIGKILL'),
  drop: async (step) => (await backendOf(step)).drop(),
};

for await (const line of createInterface({ input: process.stdin })) {
  const step = JSON.parse(line);
  const answer = await ACTIONS[step.action](step).then(
    (value) => ({ value }),
    ({ code, message }) => ({ error: { code, message } }),
  );
  writeSync(1, `${JSON.stringify(answer)}\n`);
}
