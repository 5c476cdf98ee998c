import { TEST_OPTIONS, type TestRunner } from '../test-runner.js';
import { KNOWN_FAILURES } from './known-failures.js';
import { type GremlinScenarioOptions, gremlinScenarioOutcomes } from './outcomes.js';

/** How many of the scenarios of TinkerPop 3.8.1 are in scope. */
const SCENARIO_COUNT = 1908;

/** One test runs all scenarios, so that each toy graph is loaded once. */
const OPTIONS = { timeout: 5 * TEST_OPTIONS.timeout };

/**
 * Declares a test that runs the 1,908 scenarios of TinkerPop 3.8.1 that apply to Edgewise. It fails unless exactly
 * those fail that fail on every backend. It compares integers apart from floats, order where a scenario fixes it,
 * and the messages of errors. An unknown step is a failure, and so is a syntax error where an error is expected.
 *
 * @example
 * ```ts
 * import { describe, it } from 'node:test';
 *
 * runGremlinScenarios({ backend: () => memory(), features: 'features', graphs: 'graphs', runner: { describe, it } });
 * ```
 */
export function runGremlinScenarios(
  options: GremlinScenarioOptions & {
    /** `{ describe, it }` of vitest or `node:test`. */
    readonly runner: TestRunner;
  },
): void {
  const { runner } = options;
  runner.describe("TinkerPop's scenarios", () => {
    runner.it('pass, but for those that are known not to', OPTIONS, () => testAll(options));
  });
}

async function testAll(options: GremlinScenarioOptions): Promise<void> {
  const expected = new Set(KNOWN_FAILURES.flatMap(({ scenarios }) => scenarios));
  const reports: string[] = [];
  let count = 0;
  for await (const { title, query, failure } of gremlinScenarioOutcomes(options)) {
    count++;
    if (failure && !expected.delete(title.slice(title.lastIndexOf(' ') + 1))) {
      reports.push([title, query, failure.message].filter(Boolean).join('\n'));
    }
  }
  for (const name of expected) reports.push(`${name} is listed as failing, but did not fail`);
  if (count !== SCENARIO_COUNT) reports.push(`There are ${count} scenarios in scope, not ${SCENARIO_COUNT}`);
  if (reports.length > 0) throw new Error(reports.join('\n\n'));
}
