import { MAX_BATCH_SIZE } from '@edgewise/core/storage';
import type { Case } from '../case.js';
import type { Reader } from '../harness/reader.js';
import { edge, times, vertex } from '../harness/rows.js';
import { addSample } from './sample.js';

export const NEIGHBOR_CASES: readonly Case[] = [
  {
    name: 'edges are ordered by label, other end and id, however they were added',
    async run(place) {
      const store = await place.store();
      const others = [300, 2, 0, 10, 9];
      const labels = ['b', 'B', 'ab', 'a'];
      const edges = times(60, (i) => edge((i * 37) % 120, 0, labels[i % 4], others[i % 5]));
      const mirrored = edges.map(({ id, label, target }) => edge(1000 - id, target, label, 0));
      await store.commit((writer) => writer.add(others.map((id) => vertex(id))));
      await store.step((writer) => writer.add([], [...edges.slice(30), ...mirrored.slice(0, 30)]));
      await store.step((writer) => writer.add([], [...edges.slice(0, 30), ...mirrored.slice(30)]));
    },
  },
  {
    name: 'labels are ordered by code point, not by UTF-16 code unit',
    async run(place) {
      const store = await place.store();
      const edges = ['😀', '\uff5e', 'z'].map((label, id) => edge(id, 0, label, 0));
      await store.step((writer) => writer.add([vertex(0)], edges));
    },
  },
  {
    name: 'vertices may be in any order, repeat, be absent or be none, and so may the labels be absent or none',
    async run(place) {
      const ask = async (reader: Reader): Promise<void> => {
        for (const ids of [[], [99], [2, 0, 99, 1, 0, 0, 3]]) {
          for (const labels of [undefined, [], ['KNOW'], ['A', 'KNOWS', 'Z'], ['IN', 'KNOWS']]) {
            await reader.verifyNeighbors(ids, labels);
          }
        }
      };
      const store = await place.store();
      await store.commit(async (writer) => {
        await addSample(writer);
        await ask(writer);
      });
      await ask(await store.read());
    },
  },
  {
    name: 'a self-loop and a parallel edge are found, and removed, in both directions',
    async run(place) {
      const store = await place.store();
      const edges = times(6, (id) => edge(id, 0, 'E', id % 2));
      await store.step((writer) => writer.add([vertex(0), vertex(1)], edges));
      await store.step((writer) => writer.removeEdges([2, 3]));
      await store.step((writer) => writer.removeEdges([5, 0, 1, 4]));
    },
  },
  {
    name: 'a supernode with more edges than a batch holds can be read, grown and shrunk',
    async run(place) {
      const store = await place.store();
      const count = MAX_BATCH_SIZE + 500;
      const askAboutHubs = async (reader: Reader): Promise<void> => {
        await reader.verifyNeighbors([0, 1, 2, 0]);
        await reader.verifyNeighbors([2, 0], ['MANY']);
      };
      await store.commit((writer) =>
        writer.add(
          times(4, (id) => vertex(id)),
          [
            ...times(count, (i) => edge(2 * (count - i), 0, 'MANY', i % 50 === 0 ? 3 : 2)),
            edge(1, 0, 'ONE', 1),
          ],
        ),
      );
      const before = await store.read();
      await store.commit(async (writer) => {
        await writer.add([], [edge(3, 0, 'MANY', 1), edge(9001, 0, 'MANY', 2), edge(5, 0, 'FEW', 2)]);
        await writer.removeEdges(times(3000, (i) => 2 * (i + 2000)));
        await askAboutHubs(writer);
      });
      await askAboutHubs(before);
      await askAboutHubs(await store.read());
      await store.step((writer) => writer.removeVertices([2]));
    },
  },
];
