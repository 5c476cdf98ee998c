import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = process.env.EDGEWISE_TEST_DATA ?? fileURLToPath(new URL('../../shared/data', import.meta.url));

/** Whether the public test data is there. Suites that need it use `describe.skipIf(!hasTestData)`. */
export const hasTestData = existsSync(folder);

if (!hasTestData) {
  const message = `There is no public test data in ${folder}. Set EDGEWISE_TEST_DATA to its folder.`;
  if (process.env.CI) throw new Error(message);
  console.warn(`${message} The suites that need it are skipped.`);
}

/** The path of a file or folder of the public test data. */
export const testData = (...parts: string[]) => join(folder, ...parts);
