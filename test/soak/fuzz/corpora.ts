// What the fuzzer starts from: our own samples, and the public test data if it is there.
import type { ExportFormat } from '@edgewise/io';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUILTIN_FUNCTIONS } from '../../../packages/core/src/engine/functions/builtins.js';
import { SETTINGS, STEP_CALLS } from '../../../packages/core/src/languages/gremlin/builder/call-names.js';
import { BARE_TOKENS, PREDICATES } from '../../../packages/core/src/languages/gremlin/syntax/vocabulary.js';
import { hasTestData, testData } from '../../test-data.js';
import type { Corpus, Fuzzer } from './fuzzer.js';

function filesIn(folder: string, ending: RegExp) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    ending.test(name),
  );
  return names.sort().map((name) => readFileSync(join(folder, name), 'utf8'));
}

function publicFiles(folder: string, ending: RegExp, longest = 7000) {
  return hasTestData ? filesIn(testData(folder), ending).filter(({ length }) => length <= longest) : [];
}

/** The queries of the scenarios, but for those that have placeholders. */
function scenarioQueries(folder: string) {
  const features = publicFiles(folder, /\.feature$/, Infinity);
  const quoted = features.flatMap((text) => text.split('"""').filter((_, i) => i % 2 === 1));
  const queries = quoted.map((text) => text.replace(/\s+/g, ' ').trim());
  return [...new Set(queries)].filter((text) => text.length < 600 && !/<\w+>/.test(text));
}

/** The samples of a file in seeds/, which empty lines separate. */
function samples(name: string) {
  const text = readFileSync(new URL(`seeds/${name}.txt`, import.meta.url), 'utf8');
  return text.trimEnd().split(/\r?\n\r?\n/);
}

const lines = (name: string) => samples(name).flatMap((sample) => sample.split(/\r?\n/));

/** Ours are few, and reach what the public ones do not, so they come up as often. */
function balanced(ours: string[], others: string[]) {
  return [
    ...Array<string[]>(1 + Math.floor(others.length / ours.length))
      .fill(ours)
      .flat(),
    ...others,
  ];
}

/** A graph with each type of value and each part of a schema, as we export it. */
async function exported(fuzzer: Fuzzer, format: ExportFormat) {
  const folder = join(fuzzer.folder, format);
  const text = JSON.stringify({ script: samples('exported').join('\n'), format, folder });
  const [[, { kind, signature }]] = await fuzzer.try('export', [{ text, variant: 0 }]);
  if (kind !== 'accepted') throw new Error(`The sample graph cannot be exported: ${signature}`);
  return filesIn(folder, /./);
}

/** For each parser, by the name of its target. */
export const CORPORA: Record<string, (fuzzer: Fuzzer) => Corpus | Promise<Corpus>> = {
  openCypher: () => ({
    seeds: balanced(lines('cypher'), scenarioQueries('opencypher-tck')),
    words: [
      ...BUILTIN_FUNCTIONS.map(({ name }) => name),
      ...[
        '$bytes',
        '$vector',
        '$map',
        '$list',
        "duration('P1M')",
        'datetime()',
        'time()',
        'point({x: 1, y: 2})',
      ],
    ],
  }),
  Gremlin: () => ({
    seeds: balanced(lines('gremlin'), scenarioQueries('tinkerpop-features')),
    words: [
      ...STEP_CALLS,
      ...SETTINGS,
      ...BARE_TOKENS.keys(),
      ...PREDICATES,
      '[:]',
      '__.out()',
      'bytes',
      'vector',
    ],
  }),
  values: () => ({ seeds: lines('values') }),
  CSV: async (fuzzer) => ({
    seeds: [
      ...samples('csv'),
      ...(await exported(fuzzer, 'csv')),
      ...publicFiles('formats/csv-spectrum', /\.csv$/),
    ],
  }),
  JSON: async (fuzzer) => ({
    seeds: balanced(
      [
        ...samples('json'),
        ...(await exported(fuzzer, 'graphson')),
        ...(await exported(fuzzer, 'graphology')),
      ],
      [...publicFiles('formats/apoc-json', /\.json$/), ...publicFiles('tinkerpop-graphs', /\.json$/)],
    ),
  }),
  GraphML: async (fuzzer) => ({
    seeds: balanced(
      [...samples('graphml'), ...(await exported(fuzzer, 'graphml'))],
      [...publicFiles('formats/graphml', /\.graphml$/), ...publicFiles('tinkerpop-graphs', /\.xml$/)],
    ),
  }),
  backup: async (fuzzer) => ({ seeds: [...samples('backup'), ...(await exported(fuzzer, 'backup'))] }),
  search: () => ({ seeds: lines('search') }),
  URLs: () => ({ seeds: lines('urls') }),
  shell: () => ({ seeds: samples('shell') }),
};
