import { describeInput, invalidArgument, keepEqual, type PluginIndex } from '@edgewise/core/internal';
import { inBatches } from '@edgewise/core/storage';
import { highestFirst, type Hit, type Search } from '../matches.js';
import { type Clause, parseClauses, type Phrase, type Words } from './clauses.js';
import { FIELD_SPAN, type Posting, readPostings, readTotals } from './postings.js';

const K1 = 1.2;
const B = 0.75;
const FILTER_BATCH = 256;

/** An index as one search sees it. */
interface Corpus {
  readonly index: PluginIndex;
  readonly search: Search;
  readonly documents: number;
  readonly terms: number;
}

/** By element. */
type Scores = Map<number, number>;

/** The elements that match a text best, with their BM25 scores. A phrase or a prefix counts as one term. */
export async function bestMatches(index: PluginIndex, search: Search, text: unknown): Promise<Hit[]> {
  if (typeof text !== 'string')
    throw invalidArgument(`A text search takes a string, not ${describeInput(text)}`);
  const totals = await readTotals(search.reader, index);
  const scores = await scoreGroup({ index, search, ...totals }, parseClauses(text, index.keys));
  const hits = Array.from(scores, ([id, value]) => ({ id, value }));
  return firstPassing(index, search, hits.sort(highestFirst));
}

/** The scores of the elements that have all required clauses, no excluded one, and at least one. */
async function scoreGroup(corpus: Corpus, clauses: readonly Clause[]): Promise<Scores> {
  const scores: Scores = new Map();
  const conditions: ((id: number) => boolean)[] = [];
  for (const clause of clauses) {
    const own = await ('clauses' in clause ? scoreGroup(corpus, clause.clauses) : scoreWords(corpus, clause));
    if (clause.role !== 'optional') conditions.push((id) => own.has(id) === (clause.role === 'required'));
    if (clause.role === 'excluded') continue;
    if (clauses.length === 1 && clause.boost === 1) return own;
    own.forEach((score, id) => scores.set(id, (scores.get(id) ?? 0) + clause.boost * score));
  }
  for (const holds of conditions) {
    for (const id of scores.keys()) if (!holds(id)) scores.delete(id);
  }
  return scores;
}

async function scoreWords({ index, search, documents, terms }: Corpus, words: Words): Promise<Scores> {
  const scores: Scores = new Map();
  for (const phrase of words.phrases) {
    const postings = await occurrences(index, search, phrase, words.field);
    const rarity = Math.log(1 + (documents - postings.size + 0.5) / (postings.size + 0.5));
    for (const [id, { length, positions }] of postings) {
      const saturation = positions.length + K1 * (1 - B + (B * length * documents) / terms);
      scores.set(id, (scores.get(id) ?? 0) + (rarity * positions.length * (K1 + 1)) / saturation);
    }
  }
  return scores;
}

/** By element, the positions at which a phrase ends. */
async function occurrences(
  index: PluginIndex,
  search: Search,
  { terms, isPrefix }: Phrase,
  field: number,
): Promise<Map<number, Posting>> {
  let found = new Map<number, Posting>();
  for (const [i, term] of terms.entries()) {
    const postings = await readPostings(search, index, term, isPrefix && i === terms.length - 1);
    if (i > 0 || field >= 0) {
      for (const [id, posting] of postings) {
        const before = new Set(found.get(id)?.positions);
        const positions = posting.positions.filter((at) =>
          i > 0 ? before.has(at - 1) : Math.floor(at / FIELD_SPAN) === field,
        );
        if (positions.length > 0) postings.set(id, { ...posting, positions });
        else postings.delete(id);
      }
    }
    found = postings;
    if (found.size === 0) break;
  }
  return found;
}

async function firstPassing({ kind }: PluginIndex, search: Search, hits: readonly Hit[]): Promise<Hit[]> {
  const passing: Hit[] = [];
  for (const part of inBatches(hits, FILTER_BATCH)) {
    if (passing.length >= search.k) break;
    const kept = new Set(
      await keepEqual(
        search.reader,
        kind,
        part.map(({ id }) => id),
        search.where,
      ),
    );
    passing.push(...part.filter(({ id }) => kept.has(id)));
    await search.pause();
  }
  return passing.slice(0, search.k);
}
