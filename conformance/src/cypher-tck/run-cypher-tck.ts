import { findFeatureFiles } from '../gherkin/feature-files.js';
import { TEST_OPTIONS, type TestRunner } from '../test-runner.js';
import { type CypherTckOptions, outcomesOfFile } from './outcomes.js';

/**
 * Declares a test for each feature file of the openCypher TCK, which fails with every scenario that does.
 * It compares the names and order of columns, integers apart from floats, the order of rows and lists where
 * the scenario fixes it, side effects, and the `kind` of an error. An unknown step is a failure.
 *
 * @example
 * ```ts
 * import { describe, it } from 'node:test';
 *
 * runCypherTck({ backend: () => memory(), features: 'openCypher/tck/features', runner: { describe, it } });
 * ```
 */
export function runCypherTck(
  options: CypherTckOptions & {
    /** `{ describe, it }` of vitest or `node:test`. */
    readonly runner: TestRunner;
  },
): void {
  const { runner, features } = options;
  const files = findFeatureFiles(features);
  runner.describe('openCypher TCK', () => {
    for (const file of files) runner.it(file, TEST_OPTIONS, () => testFile(options, file));
  });
}

async function testFile(options: CypherTckOptions, file: string): Promise<void> {
  const reports: string[] = [];
  let count = 0;
  for await (const { title, query, failure } of outcomesOfFile(options, file)) {
    count++;
    if (failure) reports.push([title, query, failure.message].filter(Boolean).join('\n'));
  }
  if (reports.length > 0)
    throw new Error([`${reports.length} of ${count} scenarios failed`, ...reports].join('\n\n'));
}
