import { invalidArgument } from '../errors/errors.js';
import type { CommitHeader } from '../storage/commit-header.js';
import type { ElementKind } from '../storage/contract.js';

export const NEXT_ID = { vertex: 'nextVertexId', edge: 'nextEdgeId' } as const;

/** Takes the next ids from a header's counter. */
export function takeIds(header: CommitHeader, kind: ElementKind, count: number): number[] {
  const first = header[NEXT_ID[kind]];
  skipIdsBelow(header, kind, first + count);
  const ids = new Array<number>(count);
  for (let i = 0; i < count; i++) ids[i] = first + i;
  return ids;
}

/** Moves a header's counter past ids that the caller has chosen. Gives those that might be in use already. */
export function claimIds(header: CommitHeader, kind: ElementKind, ids: readonly number[]): number[] {
  const doubtful: number[] = [];
  for (const id of ids) {
    if (!Number.isSafeInteger(id) || id < 0) throw invalidArgument(`${id} cannot be the id of a ${kind}`);
    if (id < header[NEXT_ID[kind]]) doubtful.push(id);
    skipIdsBelow(header, kind, id + 1);
  }
  if (doubtful.length > 0 && new Set(ids).size < ids.length) {
    const repeated = ids.toSorted((a, b) => a - b).find((id, i, sorted) => id === sorted[i + 1]);
    throw invalidArgument(`The ${kind} id ${repeated} is given twice`);
  }
  return doubtful;
}

export function skipIdsBelow(header: CommitHeader, kind: ElementKind, next: number): void {
  if (!Number.isSafeInteger(next)) throw invalidArgument(`The ids of a ${kind} must stay below 2^53 - 1`);
  if (next > header[NEXT_ID[kind]]) header[NEXT_ID[kind]] = next;
}
