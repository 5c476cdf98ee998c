import type { Expression, Variable } from './expression.js';

/**
 * A chain of vertices: `links[i]` joins `vertices[i]` and `vertices[i + 1]`. Anonymous parts have variables
 * too. A vertex or edge variable that an earlier step has bound must match what it holds.
 */
export interface PathPattern {
  /** The variable for the whole path, if it is named. */
  readonly variable?: Variable;
  readonly vertices: readonly Variable[];
  readonly links: readonly Link[];
  /**
   * What is written inside the pattern, as conditions that must all be true: `(a:A:B {k: 1})` gives
   * `a:A`, `a:B` and `a.k = 1`. They apply before `shortest` chooses, so the conditions of a WHERE that
   * mention the path or the edges of a `shortestPath()` are here too.
   */
  readonly where: readonly Expression[];
  /**
   * `trail`, the default, uses no edge twice, nor one that another such path of the same MATCH uses.
   * `acyclic` also uses no vertex twice. `walk` is free of both rules.
   */
  readonly mode: 'trail' | 'acyclic' | 'walk';
  /** For each pair of first and last vertex, keep one or all of the shortest matches. */
  readonly shortest?: 'any' | 'all';
}

export type Link = EdgeLink | RepeatLink;

/** One edge. `out` points from the vertex before it to the vertex after it. */
export interface EdgeLink {
  readonly kind: 'edge';
  readonly variable: Variable;
  readonly direction: 'out' | 'in' | 'both';
  /** The edge has one of these. Any other condition on its label is in `where`. */
  readonly labels?: readonly string[];
}

/**
 * A body that is matched from `min` to `max` times, each time from where the last ended. `-[r:R*1..3]->`
 * is a repeat whose body is one edge. The variables of the body are new, and exist only inside it.
 */
export interface RepeatLink {
  readonly kind: 'repeat';
  /** Always new: the list of all edges walked, from left to right. */
  readonly variable: Variable;
  readonly min: number;
  /** `Infinity` if there is no bound. It may be less than `min`, and then nothing matches. */
  readonly max: number;
  /** At least one link. */
  readonly body: { readonly vertices: readonly Variable[]; readonly links: readonly EdgeLink[] };
  /** Conditions on each repetition. They may use variables from earlier steps and single ones of this MATCH. */
  readonly where: readonly Expression[];
  /** The named variables of a quantified path: outside it, `list` holds what `item` held each time. */
  readonly groups: readonly { readonly item: Variable; readonly list: Variable }[];
}
