// Drives the shell and the explorer of an installed command: node interactive.js COMMAND URL
// The graph must hold a person named Ada.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

const [command, url] = process.argv.slice(2);
const text = 'MATCH (p:Person)\nRETURN p.name AS name;';

assert.match(
  execFileSync(command, ['shell', url], { input: `:schema\n${text}`, encoding: 'utf8' }),
  /^Ada$/m,
);

const explorer = spawn(command, ['explore', url], { stdio: ['ignore', 'pipe', 'inherit'], timeout: 120_000 });
const exit = once(explorer, 'exit');
try {
  const { value: address } = await createInterface(explorer.stdout)[Symbol.asyncIterator]().next();
  const get = async (path, options) => {
    const response = await fetch(new URL(path, address), options);
    assert.equal(response.status, 200, path);
    return response.text();
  };
  const assets = (await get(address)).match(/(?<=")explorer\.[^"]+/g);
  assert.equal(assets.length, 2);
  for (const asset of assets) assert.notEqual(await get(asset), '');

  const headers = { 'Content-Type': 'application/json' };
  const answer = await get(`/api/query${new URL(address).search}`, {
    method: 'POST',
    headers,
    body: JSON.stringify({ text }),
  });
  assert.deepEqual(JSON.parse(answer).rows, [[{ type: 'string', text: 'Ada' }]]);
} finally {
  explorer.kill('SIGINT');
}
assert.deepEqual(await exit, [0, null]);
