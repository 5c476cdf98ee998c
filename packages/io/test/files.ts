import { Graph } from '@edgewise/core';
import { memory } from '@edgewise/memory';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { importFiles, type ImportOptions } from '../src/index.js';

/** A folder that is gone after the test. */
export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'edgewise-io-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function tempFile(content: string | Uint8Array, name = 'table.csv') {
  const path = join(tempFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** An empty graph that is closed after the test. */
export async function emptyGraph(options?: Parameters<typeof Graph.open>[1]) {
  const db = await Graph.open(memory(), options);
  onTestFinished(() => db.close());
  return db;
}

export async function verticesOf(db: Graph) {
  const vertices = [];
  for await (const vertex of db.vertices()) vertices.push(vertex);
  return vertices;
}

export async function propertiesOf(db: Graph) {
  return (await verticesOf(db)).map(({ properties }) => properties);
}

/** Each edge as `source-LABEL->target`, with the ends shown by one of their properties. */
export async function edgesOf(db: Graph, key = 'id') {
  const names = new Map((await verticesOf(db)).map(({ id, properties }) => [id, properties[key]]));
  const edges = [];
  for await (const { source, label, target } of db.edges())
    edges.push(`${names.get(source)}-${label}->${names.get(target)}`);
  return edges;
}

/** Imports one table into an empty graph. */
export async function imported(content: string | Uint8Array, options?: ImportOptions) {
  const db = await emptyGraph();
  const result = await importFiles(db, tempFile(content), options);
  return { db, ...result, rows: await propertiesOf(db) };
}
