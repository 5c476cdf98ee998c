import { type Params, type ReadableGraph, SchemaError } from '@edgewise/core';
import { hostOf, verifyConstraints, verifyIndexes } from '@edgewise/core/internal';
import assert from 'node:assert/strict';
import { contentsOf } from '../graph/fixtures.js';

/** The first column of a query's rows. */
export async function columnOf(source: ReadableGraph, query: string, params?: Params): Promise<unknown[]> {
  const { columns, rows } = await source.query(query, params);
  return rows.map((row) => row[columns[0]]);
}

export async function assertUsesIndex(source: ReadableGraph, query: string, index: string): Promise<void> {
  const plan = String((await source.query(`EXPLAIN ${query}`)).plan);
  assert.ok(plan.includes(index), `The plan of ${query} does not name the index ${index}:\n${plan}`);
}

/** Asserts that the indexes match the data, and that the data keeps the schema. */
export async function assertSound(source: ReadableGraph): Promise<void> {
  const problems = await hostOf(source).scope.read(async (reader) => [
    ...(await verifyIndexes(reader)),
    ...(await verifyConstraints(reader)),
  ]);
  assert.deepEqual(problems, []);
}

/** Asserts that a write is refused as a violation, with a message that has some words, and leaves nothing. */
export async function assertViolates(
  db: ReadableGraph,
  write: string | (() => Promise<unknown>),
  ...words: string[]
): Promise<void> {
  const before = await stateOf(db);
  await assert.rejects(typeof write === 'string' ? db.query(write) : write, (error) => {
    assert.ok(error instanceof SchemaError && error.code === 'CONSTRAINT_VIOLATION', error as Error);
    for (const word of words) assert.ok(error.message.includes(word), `"${error.message}" lacks ${word}`);
    return true;
  });
  assert.deepEqual(await stateOf(db), before);
  await assertSound(db);
}

export async function namesOf(db: ReadableGraph): Promise<string[]> {
  return (await db.info()).indexes.map(({ name }) => name);
}

async function stateOf(db: ReadableGraph): Promise<unknown> {
  const { schema } = db;
  const declared = [schema.indexes(), schema.constraints(), schema.types(), schema.validation()];
  return [await Promise.all(declared), await contentsOf(db)];
}
