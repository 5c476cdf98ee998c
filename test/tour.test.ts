import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { outcomeOf, ROOT } from './command.js';

test('the program of `npm start` answers its questions', async () => {
  const { status, stdout, stderr } = await outcomeOf(
    spawn(process.execPath, [join(ROOT, 'examples/tour.js')]),
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toContain('11 vertices and 17 edges');
  expect(stdout).toMatch(/'SQL' +│ 3 +│ 2 /);
  expect(stdout).toMatch(/'Dahlia' +│ \[ '(Birch', 'Clover|Clover', 'Birch)' \]/);
  expect(stdout).toMatch(/'Elm' +│ \[ 'Aster', 'Birch' \]/);
});
