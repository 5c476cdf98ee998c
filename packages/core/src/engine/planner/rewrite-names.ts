/** The optimisations, each of which can be switched off. None changes an answer. */
export const REWRITES = [
  /** Plans consecutive MATCH clauses, and the filters between them, as one pattern. */
  'joined matches',
  /** Starts where the fewest rows are expected, and goes on so, instead of in the written order. */
  'join order',
  /** Tests a condition as soon as its variables are bound, instead of after the whole pattern. */
  'early filters',
  /** Finds an element by its id, instead of scanning for it. */
  'id seeks',
  /** Finds elements by an index, instead of scanning for them. */
  'index seeks',
  /** Reads an index in order, instead of sorting for a LIMIT. */
  'index order',
  /** Matches an unconnected part once, instead of once for each row. */
  'hash joins',
  /** Closes a cycle by intersecting two lists of neighbours, instead of trying each neighbour. */
  'intersection',
  /** Does not compare edges that cannot be the same, because their labels differ. */
  'disjoint labels',
  /** Tests `all(r IN relationships(p) WHERE …)` at each hop, instead of on whole paths. */
  'hop conditions',
  /** Finds shortest paths breadth first, instead of by trying ever longer ones. */
  'breadth first',
  /** Lists the ends of a repeat, instead of its walks, where only they matter. */
  'frontier search',
  /** Counts edges from degrees, instead of listing them. */
  'degree counts',
  /** Counts the ways on from a vertex once, instead of for each way that leads to it. */
  'tree counts',
  /** Takes a count that is stored, instead of scanning. */
  'stored counts',
  /** Builds no table of groups where each group is one row. */
  'lone groups',
  /** Keeps only the best rows while sorting for a LIMIT. */
  'top-k',
  /** Reads the properties that a sort does not need only of the rows that its LIMIT keeps. */
  'late projection',
] as const;

export type Rewrite = (typeof REWRITES)[number];
