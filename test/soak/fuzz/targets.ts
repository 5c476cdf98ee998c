// How each parser is given an input. Nothing here connects to anything, and all files lie in the fuzzer's folder.
import * as core from '@edgewise/core';
import { decodeValue } from '@edgewise/core/internal';
import { exportGraph, type FileOptions, importFiles, type ImportOptions } from '@edgewise/io';
import { type Graph, open, type Transaction } from '@edgewise/node';
import { createTextIndex, textSearch } from '@edgewise/search';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { workerData } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';
import { complete } from '../../../apps/cli/src/language/completion.js';
import { asksForPlan } from '../../../apps/cli/src/language/language-of.js';
import { addParameter } from '../../../apps/cli/src/parameters.js';
import { onOneLine, StatementBuffer } from '../../../apps/cli/src/shell/statements.js';
import { locate } from '../../../packages/node/src/locate.js';
import { type Input, judge, serve, type Target } from './serve.js';

const importFolder = join(workerData.folder, 'files');
mkdirSync(importFolder, { recursive: true });
writeFileSync(join(importFolder, 'people.csv'), 'name,age\nada,36\n');

const limits = { queryMemory: 2 ** 24 };
const timeout = 100;

/** Makes one choice after another from the variant of an input. */
function chooser({ variant }: Input) {
  return <Item>(...items: Item[]) => {
    const item = items[variant % items.length];
    variant = Math.floor(variant / items.length);
    return item;
  };
}

const db = await open('memory:', { limits, importFolder });
await db.execute(`
  CREATE INDEX FOR (p:person) ON (p.age);
  CREATE CONSTRAINT named FOR (p:person) REQUIRE p.name IS UNIQUE;
  CREATE NODE TYPE Robot (serial INT NOT NULL DEFAULT 0);
  CREATE (a:person:A {name: 'marko', age: 29, num: 1, list: [1, 2]}), (b:person:B {name: 'josh', age: 32.5}),
    (c:software {name: 'lop', lang: 'java', born: date('2020-02-29')}), (:Doc {title: 'Graph data', body: '漢字 crème'}),
    (a)-[:knows {weight: 0.5}]->(b), (b)-[:created {weight: 1}]->(c), (a)-[:T]->(c), (c)-[:R]->(a), (b)-[:R]->(b)`);
await createTextIndex(db, { name: 'words', label: 'Doc', properties: ['title', 'body'] });

// prettier-ignore
const params = {
  x: 1, name: 'marko', list: [1, 'a', null], map: { a: 1 }, bytes: new Uint8Array(2), vector: new Float32Array([1, 2]),
  vid1: 0, vid2: 1, vid3: 2, vid4: 1, eid7: 0, xx1: new Map([['name', 'marko']]), xx2: 2, xx3: ['josh', 29],
};

async function rolledBack(work: (tx: Transaction) => unknown) {
  const tx = await db.begin();
  try {
    await work(tx);
  } finally {
    await tx.rollback();
  }
}

function queriesIn(language: string): Target {
  return (input) => {
    const choose = chooser(input);
    const options = { language, timeout, integers: choose('number', 'number', 'bigint' as const) } as const;
    const call = choose('execute', 'execute', 'query', 'stream' as const);
    const mode = language === 'cypher' ? choose('', '', '', '', 'EXPLAIN ', 'PROFILE ') : '';
    return rolledBack(async (tx) => {
      if (call !== 'stream') return tx[call as 'query'](mode + input.text, params, options);
      let count = 0;
      for await (const row of tx.stream(input.text, params, options)) if (!row || ++count > 100) break;
    });
  };
}

/** Mostly UTF-8, but also other encodings, and gzip that may be damaged. */
function fileOf(input: Input, name: string, choose: ReturnType<typeof chooser>) {
  const encoding = choose<BufferEncoding>('utf8', 'utf8', 'utf8', 'utf8', 'utf8', 'latin1', 'utf16le');
  let bytes = Buffer.from(encoding === 'utf16le' ? `\ufeff${input.text}` : input.text, encoding);
  const packing = choose(...Array<string>(14).fill('plain'), 'gzip', 'cut', 'damaged');
  if (packing === 'gzip' || packing === 'damaged') bytes = gzipSync(bytes);
  if (packing === 'damaged') bytes[input.variant % bytes.length] ^= 0x10;
  if (packing === 'cut') bytes = bytes.subarray(0, input.variant % (bytes.length + 1));
  writeFileSync(join(importFolder, name), bytes);
  return join(importFolder, name);
}

async function inNewGraph(work: (graph: Graph) => unknown) {
  const graph = await open();
  try {
    await work(graph);
  } finally {
    await graph.close();
  }
}

function importsOf(name: string, choices: (FileOptions & ImportOptions)[]): Target {
  return (input) => {
    const choose = chooser(input);
    const path = fileOf(input, name, choose);
    const options = { onError: choose('fail', 'skip' as const), ...choose({}, choose(...choices)) };
    return inNewGraph(async (graph) => {
      // A long file may rightly take seconds, so it hangs only if it cannot be stopped.
      const signal = input.text.length > 10_000 ? AbortSignal.timeout(1000) : undefined;
      const { errors } = await importFiles(graph, path, { ...options, signal } as ImportOptions);
      if (errors.length > 0) throw errors.at(-1);
    });
  };
}

const importTable = importsOf('table.csv', [
  { format: 'tsv' },
  { label: 'A', key: 0, upsert: true },
  { label: 'R', source: 0, target: 1, createVertices: true },
  { createVertices: true, commitEvery: 2 },
  { header: false, quote: false, skipLines: 1 },
  { decimal: ',', dateOrder: 'dmy', delimiter: ';', arrayDelimiter: '|' },
  { dateOrder: 'mdy', nullValues: ['NA'], emptyStrings: true, trim: true },
  { types: { a: 'int[]', b: 'datetime' }, encoding: 'shift_jis' },
  { limits: { fieldSize: 20, rowSize: 100, columns: 6 } },
]);

function loadTable(input: Input) {
  const choose = chooser(input);
  fileOf(input, 'loaded.csv', choose);
  const text = `LOAD CSV ${choose('', 'WITH HEADERS')} FROM 'file:///loaded.csv' AS row RETURN row`;
  return db.query(text, {}, { timeout });
}

const VALUE_READERS: ((text: string) => unknown)[] = [
  ...[
    core.LocalDate,
    core.LocalTime,
    core.ZonedTime,
    core.LocalDateTime,
    core.ZonedDateTime,
    core.Duration,
    core.Point,
  ].map((type) => (text: string) => String(type.parse(text))),
  (text) => new core.Uuid(text),
  decodeValue,
  (text) => db.registerFunction({ name: 'typed', inputs: [], output: text, run: () => null }),
  (text) => core.defineSchema({ vertices: { A: { properties: { a: text as 'any' } } } }),
  (text) =>
    rolledBack((tx) =>
      tx.schema.createConstraint({ type: 'type', label: 'A', properties: 'a', propertyType: text as 'any' }),
    ),
];

/** Each reader gets the text. It is accepted if one takes it. */
async function readValue({ text }: Input) {
  const results = await Promise.allSettled(VALUE_READERS.map(async (read) => read(text)));
  const errors = results.flatMap((result) => (result.status === 'rejected' ? [result.reason] : []));
  const isFinding = (error: unknown) => judge(error).kind === 'finding';
  if (errors.some(isFinding)) throw errors.find(isFinding);
  if (errors.length === results.length) throw errors[text.length % errors.length];
}

function readShellInput({ text }: Input) {
  const buffer = new StatementBuffer();
  const lines = text.split('\n');
  const statements = lines.flatMap((line) => [
    ...(buffer.endsBefore(line) ? buffer.take() : []),
    ...buffer.add(line),
  ]);
  for (const statement of [...statements, ...buffer.take()]) asksForPlan(onOneLine(statement));
  complete(text, { vertexLabels: ['A'], edgeLabels: ['R'], keys: ['a b'] }, core.quoteIdentifier);
  addParameter(`name=${text}`);
}

/** Not a parser. It makes seeds here, where the code is loaded already. */
function exportSample({ text }: Input) {
  const { script, format, folder } = JSON.parse(text);
  mkdirSync(folder, { recursive: true });
  return inNewGraph(async (graph) => {
    await graph.execute(script, { ...params, uuid: new core.Uuid('123e4567-e89b-42d3-a456-426614174000') });
    await exportGraph(graph, join(folder, 'graph'), { format });
  });
}

serve({
  export: exportSample,
  openCypher: queriesIn('cypher'),
  Gremlin: queriesIn('gremlin'),
  values: readValue,
  CSV: (input) => (input.variant % 11 === 0 ? loadTable : importTable)(input),
  JSON: importsOf('graph.json', [
    { format: 'graphson' },
    { format: 'graphology' },
    { format: 'apoc' },
    { format: 'arcadedb' },
    { commitEvery: 2 },
    { limits: { fieldSize: 20, rowSize: 500, depth: 6 } },
  ]),
  GraphML: importsOf('graph.graphml', [{ commitEvery: 2 }, { limits: { fieldSize: 20, depth: 4 } }]),
  backup: importsOf('backup.jsonl', [{ format: 'backup' }, { clear: true }, { commitEvery: 2 }]),
  search: ({ text }) => textSearch(db, 'words', text, { timeout }),
  // This makes a backend, and does not open it. A path that starts with two slashes would be looked for.
  URLs: ({ text }) => locate(text.replace(/^\/\//, './/'), undefined),
  shell: readShellInput,
});
