import type { GraphWriter } from '@edgewise/core/internal';
import type { ElementKind } from '@edgewise/core/storage';
import type { KeySpaces } from './key-spaces.js';

/** Why a row is not imported. */
export interface RowFault {
  readonly code: string;
  readonly message: string;
  readonly line: number;
  readonly column?: number;
}

/** What a queue writes with. */
export interface QueueContext {
  readonly writer: GraphWriter;
  readonly spaces: KeySpaces;
  readonly upsert: boolean;
  /** Whether the import goes on after a bad row. */
  readonly skips: boolean;
  /** Collects a bad row, or throws. */
  readonly reject: (fault: RowFault) => void;
}

/** Elements of one file that wait to be written. */
export interface Queue {
  readonly kind: ElementKind;
  readonly size: number;
  /** Empties the queue, and tells how many of its rows were good. */
  write(context: QueueContext): Promise<number>;
}
