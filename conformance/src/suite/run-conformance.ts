import type { BackendFactory } from '../backend-factory.js';
import { TEST_OPTIONS, type TestContext, type TestRunner } from '../test-runner.js';
import { type Case, NEEDS } from './case.js';
import { Place } from './harness/place.js';
import { TOPICS } from './topics.js';

/** What {@link runConformance} tests, and with what. */
export interface ConformanceOptions {
  /** Makes the backend under test. */
  readonly backend: BackendFactory;
  /** `{ describe, it }` of vitest or `node:test`. */
  readonly runner: TestRunner;
}

/**
 * Declares the tests that certify a backend: first against the storage contract itself, then through a graph.
 * A test of something that the backend does not declare is skipped, with the reason.
 *
 * @example
 * ```ts
 * import { describe, it } from 'node:test';
 *
 * runConformance({ backend: () => memory(), runner: { describe, it } });
 * ```
 */
export function runConformance({ backend, runner }: ConformanceOptions): void {
  const printed = new Set<string>();

  async function test({ needs, ...steps }: Case, context: TestContext): Promise<void> {
    const place = new Place(await backend());
    if (needs && !NEEDS[needs].isMet(place.backend)) {
      const { reason } = NEEDS[needs];
      // Not every reporter shows why a test was skipped.
      if (!printed.has(reason))
        console.info(`The ${place.backend.name} backend skips some tests: ${reason}.`);
      printed.add(reason);
      return context.skip(reason);
    }
    try {
      await steps.run(place);
    } catch (error) {
      await place.clear().catch(() => undefined);
      throw error;
    }
    await place.clear();
  }

  for (const [topic, cases] of Object.entries(TOPICS)) {
    runner.describe(topic, () => {
      for (const each of cases) runner.it(each.name, TEST_OPTIONS, (context) => test(each, context));
    });
  }
}
