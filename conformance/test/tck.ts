import { type BackendFactory, runCypherTck } from '@edgewise/conformance';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, it } from 'vitest';
import { hasTestData, testData } from '../../test/test-data.js';

export const FEATURES = testData('opencypher-tck', 'features');

/** Declares the TCK, or one of its folders. `backend` gets a fresh path at each call. */
export function testTck(backend: (path: string) => ReturnType<BackendFactory>, part = '') {
  if (!hasTestData) return it.skip('openCypher TCK: the public test data is missing');
  const folder = mkdtempSync(join(tmpdir(), 'edgewise-tck-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  let count = 0;
  runCypherTck({
    backend: () => backend(join(folder, String(count++))),
    features: join(FEATURES, part),
    runner: { describe, it },
  });
}
