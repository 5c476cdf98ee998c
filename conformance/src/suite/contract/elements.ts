import type { Case } from '../case.js';
import { edge, record, times, vertex } from '../harness/rows.js';
import { addSample } from './sample.js';

const FAR_IDS = [2 ** 53 - 1, 0, 2 ** 32, 255, 2 ** 31, 2 ** 53 - 2, 256, 2 ** 32 - 1, 10, 9, 2 ** 48 + 1];

export const ELEMENT_CASES: readonly Case[] = [
  {
    name: 'a new store is empty',
    async run(place) {
      const store = await place.store();
      await store.verify();
    },
  },
  {
    name: 'what is added can be read, in the transaction and after it',
    async run(place) {
      const store = await place.store();
      await store.step(addSample);
    },
  },
  {
    name: 'ids that are asked for may be in any order, repeat, be absent or be none',
    async run(place) {
      const store = await place.store();
      const writer = await store.begin();
      await addSample(writer);
      const lists = [[], [99], [2, 0, 99, 2, 2, 1, 2 ** 53 - 1, 0]];
      for (const ids of lists) await writer.verifyElements('vertex', ids);
      for (const ids of lists) await writer.verifyElements('edge', ids);
      await writer.commit();
      const reader = await store.read();
      for (const ids of lists) await reader.verifyElements('vertex', ids);
      for (const ids of lists) await reader.verifyElements('edge', ids);
    },
  },
  {
    name: 'a write of nothing changes nothing',
    async run(place) {
      const store = await place.store();
      await store.commit(addSample);
      await store.step(async ({ view }) => {
        const edges = { ids: [], labels: [], sources: [], targets: [] };
        await view.addVertices([], [], []);
        await view.addEdges(edges, []);
        await view.setLabels([], []);
        await view.setProperties('vertex', [], []);
        await view.setProperties('edge', [], []);
        await view.removeEdges(edges);
        await view.removeVertices([]);
        await view.setEntries([], []);
      });
    },
  },
  {
    name: 'ids reach from 0 to 2^53 - 1, arrive in any order, and are scanned ascending',
    async run(place) {
      const store = await place.store();
      const vertices = FAR_IDS.map((id) => vertex(id, ['V'], { id }));
      const edges = FAR_IDS.map((id, i) => edge(id, FAR_IDS[i % 2], 'E', FAR_IDS[(3 * i) % 7], { id }));
      await store.step((writer) => writer.add(vertices.slice(0, 7), edges.slice(0, 4)));
      await store.step((writer) => writer.add(vertices.slice(7), edges.slice(4)));
      await store.step((writer) => writer.removeVertices([2 ** 32, 2 ** 53 - 2]));
      await (await place.reopen(store)).verify();
    },
  },
  {
    name: 'vertices and edges have ids and labels of their own',
    async run(place) {
      const store = await place.store();
      await store.step((writer) =>
        writer.add(
          [vertex(1, ['Same'], { of: 'vertex' }), vertex(2, ['Same']), vertex(3, ['Same'])],
          [edge(1, 2, 'Same', 2, { of: 'edge' }), edge(2, 2, 'Same', 2)],
        ),
      );
      await store.step((writer) => writer.removeVertices([1]));
      await store.step((writer) => writer.removeEdges([2]));
    },
  },
  {
    name: 'setLabels replaces all labels, keeps their order, and leaves properties and edges',
    async run(place) {
      const store = await place.store();
      await store.commit(addSample);
      for (const labels of [['Person', 'Robot'], ['Z', 'A', 'Person'], [], times(20, (i) => `L${20 - i}`)]) {
        await store.step((writer) =>
          writer.setLabels([
            [3, labels],
            [1, labels],
          ]),
        );
      }
    },
  },
  {
    name: 'setProperties replaces all properties, keeps their order, and leaves labels and ends',
    async run(place) {
      const store = await place.store();
      await store.commit(addSample);
      const records = [
        record({ age: 36, name: 'Ada' }),
        record({ z: 1, aa: 2, b: 3 }),
        record(),
        record({ age: 'old', since: true }),
      ];
      for (const properties of records) {
        await store.step(async (writer) => {
          const changes = [3, 0].map((id) => [id, properties] as const);
          await writer.setProperties('vertex', changes);
          await writer.setProperties('edge', changes);
        });
      }
    },
  },
  {
    name: 'what is removed leaves no trace',
    async run(place) {
      const store = await place.store();
      await store.commit(addSample);
      await store.step((writer) => writer.removeEdges([3, 0]));
      await store.step((writer) => writer.removeVertices([1]));
      await store.step((writer) => writer.removeVertices([3, 0, 2]));
      await store.step((writer) => writer.add([vertex(7, ['Person'])], [edge(7, 7, 'KNOWS', 7)]));
    },
  },
  {
    name: 'an element can be added, changed and removed in one transaction',
    async run(place) {
      const store = await place.store();
      await store.step(async (writer) => {
        await addSample(writer);
        await writer.setLabels([[0, ['Pilot']]]);
        await writer.setLabels([[1, ['Pilot']]]);
        await writer.setProperties('vertex', [[0, record({ age: 1 })]]);
        await writer.setProperties('edge', [[3, record({ since: 2 })]]);
        await writer.setProperties('edge', [[0, record({ since: 3 })]]);
        await writer.removeVertices([1]);
      });
    },
  },
];
