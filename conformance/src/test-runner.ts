/** What a test runner hands to a test. */
export interface TestContext {
  /** Marks the running test as skipped. */
  skip(reason: string): void;
}

/** The two functions that a suite needs of a test runner. Those of vitest and of `node:test` fit. */
export interface TestRunner {
  /** Declares a group of tests. */
  describe(name: string, declare: () => void): unknown;
  /** Declares a test. */
  it(name: string, options: { timeout: number }, test: (context: TestContext) => Promise<void>): unknown;
}

/** Long enough for a slow store on a busy machine: it is there to end a hang, not to measure. */
export const TEST_OPTIONS = { timeout: 120_000 };
