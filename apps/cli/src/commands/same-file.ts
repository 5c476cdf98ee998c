import { statSync } from 'node:fs';

/** The file and the graph that the URL of a SQLite graph names, in one spelling. Nothing if there is no such file. */
export function sqliteGraphOf(url: string): { file: string; graph: string } | undefined {
  const [path, query = ''] = url.replace(/^sqlite:(?:\/\/)?/i, '').split(/\?(?=graph=)/) as [string, string?];
  const file = fileAt(path);
  return file === undefined
    ? undefined
    : { file, graph: new URLSearchParams(query).get('graph') ?? 'default' };
}

/** What tells a file from all others, by whichever path it is reached. */
export function fileAt(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}
