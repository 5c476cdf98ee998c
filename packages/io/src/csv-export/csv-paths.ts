import { stat } from 'node:fs/promises';
import { join } from 'node:path';

/** `graph.csv` stands for `graph.vertices.csv` and `graph.edges.csv`. A folder has `vertices.csv` and `edges.csv`. */
export async function csvPaths(path: string): Promise<[vertices: string, edges: string]> {
  const isFolder = /[/\\]$/.test(path) || (await stat(path).catch(() => undefined))?.isDirectory();
  const [, stem = path, gz = ''] = /^(.*?)(?:\.csv)?(\.gz)?$/is.exec(path) ?? [];
  const pathFor = (part: string): string =>
    isFolder ? join(path, `${part}.csv`) : `${stem}.${part}.csv${gz}`;
  return [pathFor('vertices'), pathFor('edges')];
}

/** The files that a path to import stands for: itself, unless it is no file but names a CSV export. */
export async function filesFor(path: string): Promise<string[]> {
  if (await isFile(path)) return [path];
  const [vertices, edges] = await csvPaths(path);
  return (await isFile(vertices)) && (await isFile(edges)) ? [vertices, edges] : [path];
}

async function isFile(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isFile() ?? false;
}
