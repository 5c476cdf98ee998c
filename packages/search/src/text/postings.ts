// A full-text index in the keyspace. One entry counts its documents and their terms. Each other entry is for
// a term and an element, and holds the length of the document and the gaps between the term's positions.
import {
  BOOLEAN,
  type CancellationToken,
  checkOptions,
  type GraphReader,
  type GraphWriter,
  type IndexChange,
  type IndexKind,
  keyIn,
  OBJECT,
  partsOf,
  type PluginIndex,
  prefixRange,
  propertyOf,
  readWhole,
  STRING,
  toUtf8,
  type Value,
  WHOLE_LENGTH,
} from '@edgewise/core/internal';
import { batchesOf, compareBytes, inBatches } from '@edgewise/core/storage';
import { numberedKey, packNumbers, unpackNumbers } from '../keys.js';
import type { Search } from '../matches.js';
import { wordsOf } from './words.js';

const TOTALS = [0];
const POSTING = 1;
const DOCUMENTS_AT_ONCE = 256;

/** The positions in the nth property start at n times this. */
export const FIELD_SPAN = 2 ** 32;

/** Where a term is in one element. */
export interface Posting {
  /** How many terms the element has. */
  readonly length: number;
  readonly positions: number[];
}

interface Document {
  readonly length: number;
  readonly terms: ReadonlyMap<string, readonly number[]>;
}

/** Of Neo4j's settings, those that describe this index. Every write is followed at once, whatever they say. */
const CONFIG_RULES = {
  'fulltext.analyzer': {
    expected: "'standard-no-stop-words', 'standard-folding' or 'standard', which are all the one analyser",
    test: (value: unknown) =>
      ['standard-no-stop-words', 'standard-folding', 'standard'].includes(value as string),
  },
  'fulltext.eventually_consistent': BOOLEAN,
};

export const FULLTEXT_KIND: IndexKind = {
  name: 'fulltext',
  prepare({ options }) {
    const { indexConfig } = checkOptions(
      options,
      { indexConfig: OBJECT, indexProvider: STRING },
      'a full-text index',
    );
    checkOptions(indexConfig as Record<string, unknown> | undefined, CONFIG_RULES, 'indexConfig');
    return {};
  },
  update,
  verify,
};

export async function readTotals(
  { view }: GraphReader,
  { space }: PluginIndex,
): Promise<{ documents: number; terms: number }> {
  const [entry] = await view.entries([keyIn(space, TOTALS)]);
  const [documents = 0, terms = 0] = unpackNumbers(entry);
  return { documents, terms };
}

/** By element, the postings of a term, or of all terms that start with it. */
export async function readPostings(
  search: Search,
  { space }: PluginIndex,
  term: string,
  isPrefix: boolean,
): Promise<Map<number, Posting>> {
  const range = prefixRange(keyIn(space, termBytes(term).slice(0, isPrefix ? -1 : undefined)));
  const postings = new Map<number, Posting>();
  for await (const { keys, values } of batchesOf(search.reader.view.scanEntries([range], false))) {
    keys.forEach((key, i) => {
      const id = readWhole(key, key.length - WHOLE_LENGTH);
      const numbers = unpackNumbers(values[i]);
      const posting = postings.get(id) ?? { length: numbers[0], positions: [] };
      for (let at = 1, position = 0; at < numbers.length; at++)
        posting.positions.push((position += numbers[at]));
      postings.set(id, posting);
    });
    await search.pause();
  }
  return postings;
}

function termBytes(term: string): number[] {
  return [POSTING, ...toUtf8(term), 0];
}

/** Strings are read, also those in a list. A gap after each keeps a phrase from running into the next. */
function documentOf(values: readonly Value[] = []): Document {
  const terms = new Map<string, number[]>();
  let length = 0;
  values.forEach((value, field) => {
    let position = field * FIELD_SPAN;
    for (const text of [value].flat()) {
      for (const term of typeof text === 'string' ? wordsOf(text).flat() : []) {
        if (!terms.get(term)?.push(position)) terms.set(term, [position]);
        position++;
        length++;
      }
      position++;
    }
  });
  return { length, terms };
}

function* entriesOf(
  index: PluginIndex,
  id: number,
  { length, terms }: Document,
): Generator<[Uint8Array, Uint8Array]> {
  for (const [term, positions] of terms) {
    const gaps = positions.map((position, i) => position - (i > 0 ? positions[i - 1] : 0));
    yield [numberedKey(index, termBytes(term), id), packNumbers([length, ...gaps])];
  }
}

async function update(
  writer: GraphWriter,
  index: PluginIndex,
  changes: readonly IndexChange[],
): Promise<void> {
  let { documents, terms } = await readTotals(writer, index);
  for (const part of inBatches(changes, DOCUMENTS_AT_ONCE)) {
    const entries: [Uint8Array, Uint8Array | null][] = [];
    for (const { id, before, after } of part) {
      const old = documentOf(before);
      const next = documentOf(after);
      documents += Math.sign(next.length) - Math.sign(old.length);
      terms += next.length - old.length;
      for (const term of old.terms.keys()) {
        if (!next.terms.has(term)) entries.push([numberedKey(index, termBytes(term), id), null]);
      }
      for (const entry of entriesOf(index, id, next)) entries.push(entry);
    }
    entries.push([keyIn(index.space, TOTALS), packNumbers([documents, terms])]);
    await writer.setEntries(
      entries.map(([key]) => key),
      entries.map(([, value]) => value),
    );
    await writer.cancellation.pause();
  }
}

async function verify(
  reader: GraphReader,
  index: PluginIndex,
  cancellation?: CancellationToken,
): Promise<string[]> {
  const problems: string[] = [];
  const totals = await readTotals(reader, index);
  let unexplained = 0;
  for await (const ids of partsOf(reader.scanAny(index.kind, index.covers), DOCUMENTS_AT_ONCE)) {
    for (const [i, record] of (await reader.states(index.kind, ids)).properties.entries()) {
      const document = documentOf(index.keys.map((key) => propertyOf(record, key)));
      const entries = [...entriesOf(index, ids[i], document)];
      const stored = await reader.view.entries(entries.map(([key]) => key));
      if (stored.some((value, at) => !value || compareBytes(value, entries[at][1]) !== 0)) {
        problems.push(`The index ${index.name} does not have the words of the ${index.kind} ${ids[i]}`);
      }
      unexplained -= stored.filter((value) => value).length;
      totals.documents -= Math.sign(document.length);
      totals.terms -= document.length;
      await cancellation?.pause();
    }
  }
  const all = reader.view.scanEntries([prefixRange(keyIn(index.space, [POSTING]))], false);
  for await (const { keys } of batchesOf(all)) {
    unexplained += keys.length;
    await cancellation?.pause();
  }
  if (unexplained > 0)
    problems.push(`The index ${index.name} has ${unexplained} entries for words that are not there`);
  if (totals.documents !== 0 || totals.terms !== 0)
    problems.push(`The totals of the index ${index.name} are wrong`);
  return problems;
}
