import type { ElementKind } from '../../storage/contract.js';
import type { ElementStates } from '../changes.js';
import type { GraphReader } from '../reader.js';
import type { GraphWriter } from '../writer.js';
import { findEndBreaches, findLinkedDocuments } from './end-violations.js';
import { findPropertyBreaches } from './property-violations.js';
import { type Breach, violation } from './violation.js';

/** How many warnings one statement reports at most. */
const MAX_WARNINGS = 100;

/**
 * All that is wrong with some elements, uniqueness apart.
 * @param withLinks - Whether to look at the ends of edges, and at the edges of documents.
 */
export async function inspect(
  reader: GraphReader,
  kind: ElementKind,
  ids: readonly number[],
  { labels, properties }: ElementStates,
  withLinks = true,
): Promise<Breach[]> {
  const found: Breach[] = [];
  for (let i = 0; i < ids.length; i++) {
    findPropertyBreaches(
      reader.catalog,
      { kind, id: ids[i], labels: labels[i], record: properties[i] },
      found,
    );
  }
  if (!withLinks) return found;
  await (kind === 'edge'
    ? findEndBreaches(reader, ids, found)
    : findLinkedDocuments(reader, ids, labels, found));
  return found;
}

/** Whether the validation mode lets a breach through. */
export function isTolerated({ catalog }: GraphReader, breach: Breach): boolean {
  return catalog.validation === 'warn' && breach.constraint === undefined;
}

/** Fails the statement, or adds to its warnings. */
export function enforce(writer: GraphWriter, breaches: readonly Breach[]): void {
  const { warnings } = writer;
  for (const breach of breaches) {
    if (!isTolerated(writer, breach)) throw violation(breach.message);
    if (warnings.length === MAX_WARNINGS) continue;
    // Two labels of one family, or both ends of a self-loop, lead to the same breach.
    if (!warnings.some(({ message }) => message === breach.message)) warnings.push(breach);
  }
}
