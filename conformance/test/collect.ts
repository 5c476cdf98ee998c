import type { TestContext, TestRunner } from '@edgewise/conformance';

export interface Collected {
  name: string;
  run(context?: TestContext): Promise<void>;
}

/** The tests that a suite declares, to be run one by one. */
export function collectTests(declare: (runner: TestRunner) => void): Collected[] {
  const tests: Collected[] = [];
  let group = '';
  declare({
    describe(name, body) {
      group = name;
      body();
    },
    it(name, _, test) {
      tests.push({ name: `${group} > ${name}`, run: (context = { skip() {} }) => test(context) });
    },
  });
  return tests;
}
