import { Graph } from '@edgewise/core';
import type { Backend } from '@edgewise/core/storage';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { HEADER_KEY } from '../packages/core/src/storage/commit-header.js';
import { keyIn, Space } from '../packages/core/src/storage/keyspace.js';
import { addPeople, CLEAN, contentOf, openGraph, places, STORED } from './graphs.js';
import { commitTo } from './stores.js';

// This file runs a release whose keyspace has format 3.
const { steps } = vi.hoisted(() => ({ steps: [vi.fn(), vi.fn()] }));
vi.mock('../packages/core/src/storage/migrations.js', () => ({ MIGRATIONS: steps }));

const { freshBackend } = places();

/** Each step adds its number to this entry. */
const TRAIL = keyIn(Space.meta, [99]);

beforeEach(() => {
  steps.forEach((step, i) =>
    step.mockReset().mockImplementation(async (view, writes) => {
      const [trail = []] = await view.entries([TRAIL]);
      await writes.setEntries([TRAIL], [Uint8Array.of(...trail, i + 1)]);
    }),
  );
});

async function stateOf(backend: Backend) {
  let state: unknown;
  await commitTo(backend, async (writer) => {
    const [header, trail = []] = await writer.entries([HEADER_KEY, TRAIL]);
    state = { format: header[0], trail: [...trail] };
  });
  return state;
}

describe.each(STORED)('the keyspace on %s', (kind) => {
  async function graphOfFormat(format: number) {
    const backend = await freshBackend(kind);
    const db = await addPeople(await openGraph(backend));
    const content = await contentOf(db);
    await db.close();
    await commitTo(backend, async (writer) => {
      const [header] = await writer.entries([HEADER_KEY]);
      await writer.setEntries([HEADER_KEY], [Uint8Array.of(format, ...header.subarray(1))]);
    });
    return { backend, content };
  }

  it.each([
    [1, [1, 2]],
    [2, [2]],
    [3, []],
  ])('of format %i takes the missing steps, in order and once', async (format, trail) => {
    const { backend, content } = await graphOfFormat(format);
    const openers = backend.capabilities.shared ? 3 : 1;
    for (const db of await Promise.all(Array.from({ length: openers }, () => openGraph(backend)))) {
      expect([await contentOf(db), await db.check()]).toEqual([content, CLEAN]);
      await db.close();
    }
    expect(await stateOf(backend)).toEqual({ format: 3, trail });
  });

  it('stays as it is if it may not be migrated, or if a step fails', async () => {
    const { backend } = await graphOfFormat(1);
    for (const options of [{ migrate: false }, { readOnly: true }]) {
      await expect(Graph.open(backend, options)).rejects.toMatchObject({ code: 'MIGRATION_NEEDED' });
    }
    steps[1].mockRejectedValue(new Error('A step has failed'));
    await expect(Graph.open(backend)).rejects.toThrow('A step has failed');
    expect(await stateOf(backend)).toEqual({ format: 1, trail: [] });
  });

  it('is refused if it is newer', async () => {
    const { backend } = await graphOfFormat(4);
    await expect(Graph.open(backend)).rejects.toMatchObject({ code: 'INVALID_FORMAT' });
    expect(await stateOf(backend)).toEqual({ format: 4, trail: [] });
  });
});
