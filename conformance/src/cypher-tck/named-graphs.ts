import type { Graph } from '@edgewise/core';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';

/** Builds one of the TCK's named graphs, from the nearest `graphs` folder in or above that of the features. */
export async function buildNamedGraph(graph: Graph, features: string, name: string): Promise<void> {
  const folder = findGraph(resolve(features), name);
  const { scripts } = JSON.parse(await readFile(join(folder, `${name}.json`), 'utf8')) as {
    scripts: string[];
  };
  for (const script of scripts) await graph.execute(await readFile(join(folder, `${script}.cypher`), 'utf8'));
}

function findGraph(start: string, name: string): string {
  for (let folder = start; ; folder = dirname(folder)) {
    const candidate = join(folder, 'graphs', name);
    if (existsSync(candidate)) return candidate;
    if (folder === dirname(folder)) throw new Error(`There is no folder graphs/${name} in or above ${start}`);
  }
}
