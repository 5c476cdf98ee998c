import { Graph } from '@edgewise/core';
import { memory } from '@edgewise/memory';
import { onTestFinished } from 'vitest';

export const GREMLIN = { language: 'gremlin' } as const;

export async function openGraph(options = {}, backend = memory()) {
  const db = await Graph.open(backend, options);
  onTestFinished(() => db.close());
  return db;
}

/** Ada knows Bo and Cy, Bo knows Cy, and Cy knows Cy. */
export async function friends(options = {}) {
  const db = await openGraph(options);
  await db.query(`CREATE (a:Person:Admin {name: 'Ada', age: 36}), (b:Person {name: 'Bo', age: 29}), (c:Person {name: 'Cy'}),
    (a)-[:KNOWS {since: 2001}]->(b), (a)-[:KNOWS]->(c), (b)-[:KNOWS]->(c), (c)-[:KNOWS]->(c)`);
  return db;
}

export async function valuesOf(db, text, params = {}, options = {}) {
  return (await db.query(text, params, { ...GREMLIN, ...options })).rows.map(({ value }) => value);
}

/** Gives whole numbers below a bound. */
export function seeded(seed: number) {
  const below = (bound: number) => (seed = (seed * 48271) % 2147483647) % bound;
  return { below, pick: <T>(options: readonly T[]) => options[below(options.length)] };
}
