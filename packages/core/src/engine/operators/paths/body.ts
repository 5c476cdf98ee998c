import { LimitError } from '../../../errors/errors.js';

import { EdgeRef, VertexRef } from '../../../values/references.js';
import type { Value } from '../../../values/value.js';
import type { Variable } from '../../ir/expression.js';
import type { EdgeLink } from '../../ir/pattern.js';
import { turnedLinks } from '../../planner/moves.js';
import type { Walk } from '../../planner/operation.js';
import type { Liveness } from '../../execution/batch.js';
import { boundedCondition } from '../../execution/bounded.js';
import type { Compiler, Evaluator } from '../../execution/compiler.js';
import type { Run } from '../../execution/run.js';

/** A walk as it was walked. There is one more vertex than there are edges. */
export interface Route {
  readonly vertices: readonly number[];
  readonly edges: readonly number[];
}

/** The body of a repeat, turned the way that it is walked. */
export class Body {
  readonly vertices: readonly Variable[];
  readonly links: readonly EdgeLink[];
  /** What each repetition must meet, if anything. */
  readonly condition: Evaluator | undefined;
  /** The variables that hold lists of what was walked, as far as they are used. */
  readonly lists: readonly Variable[];
  readonly #walk: Walk;
  /** For each of `lists`, the variable of the body whose values it holds; none for the list of all edges. */
  readonly #items: readonly (Variable | undefined)[];

  constructor(walk: Walk, compiler: Compiler, isLive: Liveness) {
    const { body, where, variable, groups } = walk.link;
    this.vertices = walk.reversed ? body.vertices.toReversed() : body.vertices;
    this.links = walk.reversed ? turnedLinks(walk.link) : body.links;
    this.condition =
      where.length > 0
        ? boundedCondition({ kind: 'and', operands: where, offset: where[0].offset }, compiler)
        : undefined;
    const used = [{ list: variable, item: undefined }, ...groups].filter(({ list }) => isLive(list));
    this.lists = used.map(({ list }) => list);
    this.#items = used.map(({ item }) => item);
    this.#walk = walk;
  }

  /** The value of each of {@link lists} for a route. */
  listsOf(walked: Route): Value[] {
    const { reversed, link } = this.#walk;
    const vertices = reversed ? walked.vertices.toReversed() : walked.vertices;
    const edges = reversed ? walked.edges.toReversed() : walked.edges;
    const period = this.links.length;
    return this.#items.map((item) => {
      if (!item) return edges.map((id) => new EdgeRef(id));
      const ofVertex = link.body.vertices.indexOf(item);
      const ofEdge = link.body.links.findIndex(({ variable }) => variable === item);
      return Array.from({ length: edges.length / period }, (_, i) =>
        ofVertex >= 0
          ? new VertexRef(vertices[i * period + ofVertex])
          : new EdgeRef(edges[i * period + ofEdge]),
      );
    });
  }

  /** To be called when a walk of this many edges has been found. */
  checkHops({ limits }: Run, hops: number): void {
    if (hops <= limits.pathHops || this.#walk.link.max !== Infinity) return;
    const message = `A path with no upper bound has more than the ${limits.pathHops} hops that limits.pathHops allows`;
    throw new LimitError('TOO_DEEP', `${message}. Give it a bound, as in *1..5`);
  }
}
