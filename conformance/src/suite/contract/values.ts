import { float } from '@edgewise/core';
import type { Value } from '@edgewise/core/storage';
import type { Case } from '../case.js';
import { EXTREME_VALUES, ODD_NAMES } from '../harness/extremes.js';
import { edge, record, times, vertex } from '../harness/rows.js';

const mapOf = (...entries: [string, Value][]): Value => new Map(entries);

const VALUES: Readonly<Record<string, readonly Value[]>> = {
  ...EXTREME_VALUES,
  'whole floats, beside integers': [1, float(1), 0, float(0), float(Number.MAX_SAFE_INTEGER), [float(2), 2]],
  maps: [
    mapOf(),
    mapOf(['z', 1], ['10', 2], ['9', null], ['', float(3)], ['__proto__', mapOf(['\0', [mapOf()]])]),
    mapOf(['$int', '1']),
  ],
  'deeply nested lists': [times(150, () => 0).reduce<Value>((inner) => [inner], 'core')],
};

const valueCase = ([type, values]: [string, readonly Value[]]): Case => ({
  name: `${type} come back exactly`,
  async run(place) {
    const store = await place.store();
    await store.step((writer) =>
      writer.add(
        values.map((value, id) => vertex(id, [], { value })),
        values.map((value, id) => edge(id, 0, 'E', id, { value })),
      ),
    );
    await store.step(async (writer) => {
      const changes = values.toReversed().map((value, id) => [id, record({ value })] as const);
      await writer.setProperties('vertex', changes);
      await writer.setProperties('edge', changes);
    });
    await (await place.reopen(store)).verify();
  },
});

const nameCase = ([sort, names]: [string, readonly string[]]): Case => ({
  name: `labels and keys may be ${sort}`,
  async run(place) {
    const store = await place.store();
    const properties = { keys: names, values: names };
    const last = names.length;
    await store.step((writer) =>
      writer.add(
        [
          ...names.map((name, id) => vertex(id, [name], { [name]: id })),
          { id: last, labels: names, properties },
        ],
        names.map((name, id) => ({ ...edge(id, last, name, id % 2), properties })),
      ),
    );
    await store.step(async (writer) => {
      await writer.removeVertices([1]);
      await writer.setLabels([[last, names.slice(1).reverse()]]);
    });
    await (await place.reopen(store)).verify();
  },
});

export const VALUE_CASES: readonly Case[] = [
  ...Object.entries(VALUES).map(valueCase),
  {
    name: 'one key may hold a different type on each element',
    async run(place) {
      const store = await place.store();
      const values = Object.values(VALUES).flatMap((list) => list.slice(0, 2));
      await store.step((writer) => writer.add(values.map((value, id) => vertex(id, ['V'], { value }))));
    },
  },
  {
    name: 'an element may have hundreds of properties',
    async run(place) {
      const store = await place.store();
      const fields = Object.fromEntries(times(300, (i) => [`key${(i * 7) % 300}`, i]));
      await store.commit((writer) => writer.add([vertex(0, [], fields)]));
      await store.verify();
    },
  },
  ...Object.entries(ODD_NAMES).map(nameCase),
];
