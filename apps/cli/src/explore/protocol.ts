// What the explorer's page asks, and what it is told. All of it is JSON, and all of it is bounded.

/** The most that one answer holds. */
export const BOUNDS = {
  rows: 2000,
  vertices: 2000,
  edges: 5000,
  /** The edges that one expansion adds. */
  expansion: 100,
  /** The characters in a cell of the table, in all its cells, and in a property in the inspector. */
  cellText: 2000,
  tableText: 4_000_000,
  propertyText: 100_000,
  /** The items in a list of the overview or the inspector. */
  list: 500,
} as const;

/** A value as text, since a JSON number holds neither 64 bits nor the difference between 2 and 2.0. */
export interface Cell {
  readonly type: 'null' | 'boolean' | 'integer' | 'float' | 'string' | 'other';
  readonly text: string;
  /** The number of characters that are cut from its end. */
  readonly cut?: number;
  /** Set if the value is a vertex or an edge. */
  readonly element?: ElementId;
}

export interface ElementId {
  readonly kind: 'vertex' | 'edge';
  readonly id: number;
}

export interface Picture {
  readonly vertices: readonly { id: number; label: string; caption: string }[];
  readonly edges: readonly { id: number; label: string; source: number; target: number }[];
  readonly isPartial: boolean;
}

/** An operator of a plan. Its children follow it, one level deeper. */
export interface PlanLine {
  readonly depth: number;
  readonly operator: string;
  readonly details: string;
  readonly index?: string;
  readonly estimatedRows?: number;
  readonly rows?: number;
  readonly time?: number;
}

export interface Answer {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  /** Whether the query has more rows than these. */
  readonly isPartial: boolean;
  readonly picture: Picture;
  readonly plan: readonly PlanLine[];
  /** What was written, in words. */
  readonly changes: string;
  readonly warnings: readonly string[];
  readonly milliseconds: number;
}

export interface Expansion {
  readonly picture: Picture;
  /** How many edges of the vertex have been given so far. */
  readonly reached: number;
  /** If there are more, the degree of the vertex. */
  readonly degree?: number;
}

export interface Inspection {
  readonly labels: readonly string[];
  readonly properties: Listing<readonly [key: string, value: Cell]>;
  readonly degree?: { readonly out: number; readonly in: number };
  readonly ends?: { readonly source: number; readonly target: number };
}

export interface Listing<T> {
  readonly items: readonly T[];
  readonly total: number;
}

/** A name in the graph, and how openCypher writes it. */
export interface Name {
  readonly name: string;
  readonly quoted: string;
  readonly count?: number;
}

export interface Overview {
  readonly backend: string;
  readonly location?: string;
  readonly isWritable: boolean;
  readonly vertexCount: number;
  readonly edgeCount: number;
  readonly vertexLabels: Listing<Name>;
  readonly edgeLabels: Listing<Name>;
  readonly keys: Listing<Name>;
  /** Indexes and constraints. */
  readonly rules: Listing<{ readonly name: string; readonly text: string }>;
}

export interface Calls {
  overview: { takes: Record<string, never>; gives: Overview };
  query: { takes: { text: string }; gives: Answer };
  expand: { takes: { id: number; skip: number }; gives: Expansion };
  inspect: { takes: ElementId; gives: Inspection };
}

/** How the page reaches its graph, be that on a server or in the page itself. */
export type Ask = <Call extends keyof Calls>(
  call: Call,
  input: Calls[Call]['takes'],
  signal?: AbortSignal,
) => Promise<Calls[Call]['gives']>;
