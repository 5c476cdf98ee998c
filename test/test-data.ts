import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { testDataFolder } from '../tooling/packaging/machine.js';
import { lacking } from './needs.js';

const folder = testDataFolder(process.env);

/** Whether the public test data is there. Suites that need it use `describe.skipIf(!hasTestData)`. */
export const hasTestData =
  existsSync(folder) ||
  lacking(`There is no public test data in ${folder}. Set EDGEWISE_TEST_DATA to its folder.`);

/** The path of a file or folder of the public test data. */
export const testData = (...parts: string[]) => join(folder, ...parts);
