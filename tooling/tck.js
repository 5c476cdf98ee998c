// Runs the openCypher TCK on the root's dist/, and prints each failure.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { cypherTckOutcomes } from 'edgewise/conformance';

const BACKENDS = ['memory', 'sqlite', 'level'];
const USAGE = `Usage: npm run tck -- [FILTER...] [--backend ${BACKENDS.join('|')}] [--quiet] [--stack]

  FILTER   Run the scenarios whose file, line or name contains one of these, such as Match1.feature:33
  --quiet  Print only the title of a failure
  --stack  Print the stack of what a failing query threw`;

function readArguments() {
  try {
    const options = {
      backend: { type: 'string', default: 'memory' },
      quiet: { type: 'boolean' },
      stack: { type: 'boolean' },
    };
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    if (!BACKENDS.includes(values.backend)) throw new Error(`Unknown backend '${values.backend}'`);
    return { ...values, filters: positionals.map((filter) => filter.toLowerCase()) };
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    process.exit(2);
  }
}

function indented(text, prefix) {
  return text.replace(/^(.{0,200}).*$/gm, `${prefix}$1`);
}

const { backend: name, filters, quiet, stack } = readArguments();
const data = process.env.EDGEWISE_TEST_DATA ?? fileURLToPath(new URL('../../shared/data', import.meta.url));
const { [name]: createBackend } = await import(`edgewise/${name}`);
const folder = mkdtempSync(join(tmpdir(), 'edgewise-tck-'));
let places = 0;
let passed = 0;
let failed = 0;

try {
  const outcomes = cypherTckOutcomes(
    {
      backend: () => (name === 'memory' ? createBackend() : createBackend(join(folder, String(places++)))),
      features: join(data, 'opencypher-tck', 'features'),
    },
    (title) => filters.length === 0 || filters.some((filter) => title.toLowerCase().includes(filter)),
  );
  for await (const { title, query, failure } of outcomes) {
    if (!failure) {
      passed++;
      continue;
    }
    failed++;
    console.log(`FAIL ${title}`);
    if (quiet) continue;
    if (query) console.log(indented(query, '  > '));
    console.log(indented(failure.message, '  '));
    if (stack) console.log(indented((failure.cause ?? failure).stack ?? '', '  '));
    console.log();
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}

console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || passed === 0 ? 1 : 0;
