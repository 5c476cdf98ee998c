import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { outcomeOf, ROOT } from './command.js';
import { hasPostgres, startPostgres } from './postgres-server.js';

async function printedBy(example: string, ...args: string[]) {
  const child = spawn(process.execPath, [join(ROOT, 'examples', example), ...args]);
  const { status, stdout, stderr } = await outcomeOf(child);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout.trimEnd();
}

test('the program of `npm start` answers its questions', async () => {
  const printed = await printedBy('tour.js');
  expect(printed).toContain('11 vertices and 17 edges');
  expect(printed).toMatch(/'SQL' +│ 3 +│ 2 /);
  expect(printed).toMatch(/'Dahlia' +│ \[ '(Birch', 'Clover|Clover', 'Birch)' \]/);
  expect(printed).toMatch(/'Elm' +│ \[ 'Aster', 'Birch' \]/);
});

test.runIf(hasPostgres)('one program gives the same answer on each backend', async () => {
  const server = await startPostgres();
  onTestFinished(() => server.stop());
  expect((await printedBy('backends.js', server.freshUrl())).split('\n')).toEqual(
    ['memory', 'sqlite', 'level', 'postgres'].map((scheme) => `${scheme}: Mill → Quay → Fort in 9 minutes`),
  );
});

test('recommendations leave out the books that are liked already, or out of reach', async () => {
  expect((await printedBy('recommendations.js')).split('\n')).toEqual([
    'Readers like Aster also like:',
    '  Winter Ferry (3)',
    '  Nine Lanterns (1)',
    'A random walk from Aster finds:',
    expect.stringMatching(/^ {2}Winter Ferry \(0\.\d+\)$/),
    expect.stringMatching(/^ {2}Nine Lanterns \(0\.\d+\)$/),
    expect.stringMatching(/^ {2}A Map of Moss \(0\.\d+\)$/),
  ]);
});

test('retrieval finds a note by search, and its neighbours by their topics', async () => {
  expect((await printedBy('retrieval.js')).split('\n')).toEqual([
    'How do I reach Skerry in a storm?',
    '  Found by search: The ferry to Skerry stops sailing in a storm.',
    '  Also about Ferry: Tickets for cancelled crossings are refunded.',
    '  Also about Skerry: A causeway leads to the island at low tide.',
  ]);
});
