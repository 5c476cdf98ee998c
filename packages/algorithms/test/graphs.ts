import { Graph } from '@edgewise/core';
import { hostOf } from '@edgewise/core/internal';
import { memory } from '@edgewise/memory';
import { onTestFinished } from 'vitest';
import { seededRandom } from '../src/community/level.js';
import { algorithmsPlugin } from '../src/index.js';

export type Link = [source: number, target: number, weight?: number];

export const upTo = (size: number) => Array.from({ length: size }, (_, i) => i + 1);

/** A graph whose vertices have the ids given. Its edges have ids from 1, and their weights in `w`. */
export async function graphOf(ids: number[], links: Link[]) {
  const db = await Graph.open(memory(), { plugins: [algorithmsPlugin()] });
  onTestFinished(() => db.close());
  const [labels, none] = [['V'], { keys: [], values: [] }];
  await hostOf(db).scope.write(async (writer) => {
    await writer.addVertices(
      ids.map(() => labels),
      ids.map(() => none),
      ids,
    );
    await writer.addEdges(
      {
        labels: links.map(() => 'E'),
        sources: links.map(([from]) => from),
        targets: links.map(([, to]) => to),
      },
      links.map(([, , w]) => (w === undefined ? none : { keys: ['w'], values: [w] })),
    );
  });
  return db;
}

/** With self-loops and parallel edges, and whole weights from 1 to 5. */
export function randomLinks(seed: number, size: number, count: number): Link[] {
  const random = seededRandom(seed);
  const pick = (most: number) => 1 + Math.floor(random() * most);
  return Array.from({ length: count }, () => [pick(size), pick(size), pick(5)]);
}
