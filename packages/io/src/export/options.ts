import type { Stoppable } from '@edgewise/core';
import { ANYTHING, type Rule } from '@edgewise/core/internal';

/** How far an export or a copy has got. */
export interface ExportProgress {
  /** The vertices that have been written. */
  readonly vertices: number;
  /** The edges that have been written. */
  readonly edges: number;
  /** The vertices and edges of the whole graph. A choice of labels ends before that. */
  readonly total: number;
}

/** What is exported or copied. */
export interface SelectionOptions extends Stoppable {
  /** Only the vertices that have this label, or one of these, and the edges between them. */
  readonly vertexLabel?: string | readonly string[];
  /** Only the edges that have this label, or one of these. */
  readonly edgeLabel?: string | readonly string[];
  /** Called after each batch. */
  readonly onProgress?: (progress: ExportProgress) => void;
}

const LABELS: Rule = {
  expected: 'a string or an array of them',
  test: (value) => [value].flat().every((label) => typeof label === 'string'),
};

export const SELECTION_RULES: Readonly<Record<keyof SelectionOptions, Rule>> = {
  vertexLabel: LABELS,
  edgeLabel: LABELS,
  onProgress: { expected: 'a function', test: (value) => typeof value === 'function' },
  signal: ANYTHING,
  timeout: ANYTHING,
};
