import { type KeyRange, MAX_KEY_LENGTH } from '@edgewise/core/storage';
import type { Case } from '../case.js';
import { Random } from '../harness/random.js';
import { ALL_KEYS, type Reader } from '../harness/reader.js';
import { bytes, times } from '../harness/rows.js';

const range = (from: string, to: string): KeyRange => ({ from: bytes(from), to: bytes(to) });
const ownValues = (keys: readonly string[]): [string, string][] => keys.map((key) => [key, key]);

export const KEYSPACE_CASES: readonly Case[] = [
  {
    name: 'entries are set, replaced and removed, also when they are not there',
    async run(place) {
      const store = await place.store();
      await store.step((writer) => writer.setEntries(ownValues(['b', 'a', 'c'])));
      await store.step(async (writer) => {
        await writer.setEntries(Object.entries({ a: 'new', b: null, never: null, d: 'brief', c: null }));
        await writer.setEntries(Object.entries({ c: 'back', d: null }));
      });
    },
  },
  {
    name: 'keys are any bytes, ordered as unsigned and with a prefix first',
    async run(place) {
      const store = await place.store();
      const single = times(256, (i) => String.fromCharCode((i * 77) % 256));
      const longer = ['\0\0', 'a\0', 'a\0\0', 'a\0b', 'a\xff', '\xff\xff', '\xff\0', '\xc3\x28'];
      await store.step((writer) => writer.setEntries(ownValues(single)));
      await store.step((writer) => writer.setEntries(ownValues(longer)));
    },
  },
  {
    name: 'a key may have MAX_KEY_LENGTH bytes, and a value none or very many',
    async run(place) {
      const store = await place.store();
      const stem = new Random(2).text(MAX_KEY_LENGTH - 1);
      const longest = [`${stem}\x01`, `${stem}\0`, stem, '\xff'.repeat(MAX_KEY_LENGTH)];
      await store.step(async (writer) => {
        await writer.setEntries(ownValues(longest));
        await writer.setEntries(Object.entries({ empty: '', large: `${stem}\0`.repeat(2000) }));
      });
      const reader = await (await place.reopen(store)).read();
      await reader.verify();
      await reader.verifyRanges([range(`${stem}\0`, `${stem}\0\0`), range(`${stem}\0\0`, `${stem}\x02`)]);
    },
  },
  {
    name: 'keys and ranges may be in any order, repeat, overlap, be empty or be none',
    async run(place) {
      const ask = async (reader: Reader): Promise<void> => {
        for (const keys of [[], ['x'], ['d', 'b', 'x', 'd', 'bb']])
          await reader.verifyEntries(keys.map(bytes));
        const empty = [range('b', 'b'), range('d', 'b'), range('x', 'z'), range('', '')];
        const full = [range('d', 'z'), range('b', 'd'), range('b', 'd'), range('', 'b\0'), range('b\0', 'e')];
        for (const ranges of [[], empty, full, [...empty, ALL_KEYS, ...empty, ...full]]) {
          await reader.verifyRanges(ranges);
        }
      };
      const store = await place.store();
      await store.commit((writer) => writer.setEntries(ownValues(['a', 'b', 'c', 'e'])));
      await store.commit(async (writer) => {
        await writer.setEntries([...ownValues(['bb', 'd', 'f']), ['c', null]]);
        await ask(writer);
      });
      await ask(await store.read());
    },
  },
];
