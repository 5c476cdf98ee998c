import { type BackendFactory, runGremlinScenarios } from '@edgewise/conformance';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, it } from 'vitest';
import { hasTestData, testData } from '../../test/test-data.js';

/** Declares TinkerPop's scenarios. `backend` gets a fresh path at each call. */
export function testGremlin(backend: (path: string) => ReturnType<BackendFactory>) {
  if (!hasTestData) return it.skip("TinkerPop's scenarios: the public test data is missing");
  const folder = mkdtempSync(join(tmpdir(), 'edgewise-gremlin-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  let count = 0;
  runGremlinScenarios({
    backend: () => backend(join(folder, String(count++))),
    features: testData('tinkerpop-features'),
    graphs: testData('tinkerpop-graphs'),
    runner: { describe, it },
  });
}
