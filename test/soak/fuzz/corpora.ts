// What the fuzzer starts from: our own samples, and the public test data if it is there.
import { type ExportFormat, exportGraph } from '@edgewise/io';
import { open, Uuid } from '@edgewise/node';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BUILTIN_FUNCTIONS } from '../../../packages/core/src/engine/functions/builtins.js';
import { SETTINGS, STEP_CALLS } from '../../../packages/core/src/languages/gremlin/builder/call-names.js';
import { BARE_TOKENS, PREDICATES } from '../../../packages/core/src/languages/gremlin/syntax/vocabulary.js';
import { hasTestData, testData } from '../../test-data.js';
import type { Corpus } from './fuzzer.js';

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
async function exported(...formats: ExportFormat[]) {
  const db = await open();
  await db.execute(samples('exported').join('\n'), {
    uuid: new Uuid('123e4567-e89b-42d3-a456-426614174000'),
    bytes: new Uint8Array([1, 255]),
    vector: new Float32Array([0.5, 1]),
  });
  const folder = mkdtempSync(join(tmpdir(), 'edgewise-fuzz-'));
  try {
    for (const format of formats) await exportGraph(db, join(folder, `${format}.out`), { format });
    return filesIn(folder, /./);
  } finally {
    await db.close();
    rmSync(folder, { recursive: true });
  }
}

/** For each parser, by the name of its target. */
export const CORPORA: Record<string, () => Corpus | Promise<Corpus>> = {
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
  CSV: async () => ({
    seeds: [...samples('csv'), ...(await exported('csv')), ...publicFiles('formats/csv-spectrum', /\.csv$/)],
  }),
  JSON: async () => ({
    seeds: balanced(
      [...samples('json'), ...(await exported('graphson', 'graphology'))],
      [...publicFiles('formats/apoc-json', /\.json$/), ...publicFiles('tinkerpop-graphs', /\.json$/)],
    ),
  }),
  GraphML: async () => ({
    seeds: balanced(
      [...samples('graphml'), ...(await exported('graphml'))],
      [...publicFiles('formats/graphml', /\.graphml$/), ...publicFiles('tinkerpop-graphs', /\.xml$/)],
    ),
  }),
  backup: async () => ({ seeds: [...samples('backup'), ...(await exported('backup'))] }),
  search: () => ({ seeds: lines('search') }),
  URLs: () => ({ seeds: lines('urls') }),
  shell: () => ({ seeds: samples('shell') }),
};
