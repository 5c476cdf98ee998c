import type { ElementKind } from '../../storage/contract.js';
import type { ElementStates } from '../changes.js';
import type { GraphReader } from '../reader.js';
import type { GraphWriter } from '../writer.js';
import { findEndViolations, findLinkedDocuments } from './end-violations.js';
import { findPropertyViolations } from './property-violations.js';
import { type Violation, violationError } from './violation.js';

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
): Promise<Violation[]> {
  const found: Violation[] = [];
  for (let i = 0; i < ids.length; i++) {
    findPropertyViolations(
      reader.catalog,
      { kind, id: ids[i], labels: labels[i], record: properties[i] },
      found,
    );
  }
  if (!withLinks) return found;
  await (kind === 'edge'
    ? findEndViolations(reader, ids, found)
    : findLinkedDocuments(reader, ids, labels, found));
  return found;
}

/** Whether the validation mode lets a violation through. */
export function isTolerated({ catalog }: GraphReader, violation: Violation): boolean {
  return catalog.validation === 'warn' && violation.constraint === undefined;
}

/** Fails the statement, or adds to its warnings. */
export function enforce(writer: GraphWriter, violations: readonly Violation[]): void {
  const { warnings } = writer;
  for (const violation of violations) {
    if (!isTolerated(writer, violation)) throw violationError(violation.message);
    if (warnings.length === MAX_WARNINGS) continue;
    // Two labels of one family, or both ends of a self-loop, lead to the same violation.
    if (!warnings.some(({ message }) => message === violation.message)) warnings.push(violation);
  }
}
