import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { lacking } from './needs.js';

const folder = process.env.EDGEWISE_TEST_DATA ?? fileURLToPath(new URL('../../shared/data', import.meta.url));

/** Whether the public test data is there. Suites that need it use `describe.skipIf(!hasTestData)`. */
export const hasTestData =
  existsSync(folder) ||
  lacking(`There is no public test data in ${folder}. Set EDGEWISE_TEST_DATA to its folder.`);

/** The path of a file or folder of the public test data. */
export const testData = (...parts: string[]) => join(folder, ...parts);
