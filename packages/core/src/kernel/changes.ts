import type { ElementKind } from '../storage/contract.js';
import type { PropertyRecord } from '../values/property-record.js';

/** What some elements are like, as columns. An edge has one label. */
export interface ElementStates {
  readonly labels: readonly (readonly string[])[];
  readonly properties: readonly PropertyRecord[];
}

/** One write to distinct elements. All that is derived from the data follows these. */
export interface Changes {
  readonly kind: ElementKind;
  readonly ids: readonly number[];
  /** Absent if the elements are new. */
  readonly before?: ElementStates;
  /** Absent if the elements were removed. */
  readonly after?: ElementStates;
}

/** What a statement created, changed and removed. */
export interface WriteStats {
  /** Vertices that were added. */
  verticesCreated: number;
  /** Vertices that were removed. */
  verticesRemoved: number;
  /** Edges that were added. */
  edgesCreated: number;
  /** Edges that were removed, on their own or with a vertex. */
  edgesRemoved: number;
  /** Properties that were given a value, on new elements too. */
  propertiesSet: number;
  /** Properties that were taken from an element that stays. */
  propertiesRemoved: number;
  /** Labels that were put on a vertex, on new ones too. */
  labelsAdded: number;
  /** Labels that were taken from a vertex that stays. */
  labelsRemoved: number;
  /** Indexes that were created, without those of constraints. */
  indexesAdded: number;
  /** Indexes that were dropped, without those of constraints. */
  indexesRemoved: number;
  /** Constraints that were created. */
  constraintsAdded: number;
  /** Constraints that were dropped. */
  constraintsRemoved: number;
}

export function noWrites(): WriteStats {
  return {
    verticesCreated: 0,
    verticesRemoved: 0,
    edgesCreated: 0,
    edgesRemoved: 0,
    propertiesSet: 0,
    propertiesRemoved: 0,
    labelsAdded: 0,
    labelsRemoved: 0,
    indexesAdded: 0,
    indexesRemoved: 0,
    constraintsAdded: 0,
    constraintsRemoved: 0,
  };
}
