import type { ValueMap } from '@edgewise/core/internal';
import type { PropertyRecord } from '@edgewise/core/storage';
import type { Key } from '../import/id-map.js';

/** An element, by the caller's key or by its id. */
export type Target = Key | { readonly id: number };

interface NewEdge {
  readonly key: Key | undefined;
  readonly source: Target;
  readonly target: Target;
  readonly label: string;
}

interface Update {
  readonly target: Target;
  readonly changes: ValueMap;
}

interface Shapes {
  addVertex: {
    readonly key: Key | undefined;
    readonly labels: readonly string[];
    readonly record: PropertyRecord;
  };
  upsertVertex: {
    readonly key: Key | undefined;
    readonly label: string;
    readonly match: ValueMap;
    readonly changes: ValueMap;
  };
  updateVertex: Update;
  removeVertex: { readonly target: Target };
  addEdge: NewEdge & { readonly record: PropertyRecord };
  upsertEdge: NewEdge & { readonly changes: ValueMap };
  updateEdge: Update;
  removeEdge: { readonly target: Target };
}

export type OperationKind = keyof Shapes;

/** A queued call. `index` counts the calls from 0. */
export type Operation<Kind extends OperationKind = OperationKind> = {
  [K in Kind]: Shapes[K] & { readonly kind: K; readonly index: number };
}[Kind];

/**
 * Cuts operations into runs of one kind. Vertices move ahead of edges, so that calls that take turns still
 * make long runs; but nothing moves past the removal of a vertex, which takes its edges along.
 */
export function* inRuns(operations: readonly Operation[], maxLength: number): Generator<Operation[], void> {
  const ordered: Operation[] = [];
  const ofEdges: Operation[] = [];
  const release = (): void => ofEdges.splice(0).forEach((operation) => ordered.push(operation));
  for (const operation of operations) {
    if (operation.kind === 'removeVertex') release();
    (operation.kind.endsWith('Edge') ? ofEdges : ordered).push(operation);
  }
  release();
  for (let start = 0, end = 0; start < ordered.length; start = end) {
    const last = Math.min(start + maxLength, ordered.length);
    while (end < last && ordered[end].kind === ordered[start].kind) end++;
    yield ordered.slice(start, end);
  }
}
