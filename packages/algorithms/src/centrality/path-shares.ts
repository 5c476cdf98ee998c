import type { PathSearch } from '../paths/path-search.js';
import type { Adjacency } from '../projection/adjacency.js';

/** The number of shortest paths can double with each step, and so outgrow a float. It is kept in powers of this. */
const SCALE = 2 ** 512;

/** Finds each vertex's share of the shortest paths that a search has found from one source. */
export class PathShares {
  readonly #edges: Adjacency;
  readonly #search: PathSearch;
  /** How many shortest paths lead to each vertex, over `SCALE` to the power of its exponent. */
  readonly #paths: Float64Array;
  readonly #exponents: Int32Array;
  /** What each of those paths earns the vertices before it, times the same power. */
  readonly #credits: Float64Array;

  constructor(edges: Adjacency, search: PathSearch) {
    const size = edges.offsets.length - 1;
    this.#edges = edges;
    this.#search = search;
    this.#paths = new Float64Array(size);
    this.#exponents = new Int32Array(size);
    this.#credits = new Float64Array(size);
  }

  /** @param reached - What the search's last run gave. */
  addTo(scores: Float64Array, reached: Int32Array): void {
    this.#countPaths(reached);
    const { offsets, targets, weights } = this.#edges;
    const { distances } = this.#search;
    const paths = this.#paths;
    const exponents = this.#exponents;
    const credits = this.#credits;
    for (let i = reached.length - 1; i > 0; i--) {
      const vertex = reached[i];
      let credit = 0;
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
        const other = targets[slot];
        if (distances[other] !== distances[vertex] + (weights ? weights[slot] : 1)) continue;
        if (weights && !this.#follows(other, vertex)) continue;
        credit += scaled(credits[other], exponents[vertex] - exponents[other]);
      }
      scores[vertex] += credit * paths[vertex];
      credits[vertex] = credit + 1 / paths[vertex];
    }
  }

  #countPaths(reached: Int32Array): void {
    const { offsets, targets, weights } = this.#edges;
    const { distances } = this.#search;
    const paths = this.#paths;
    const exponents = this.#exponents;
    for (const vertex of reached) paths[vertex] = exponents[vertex] = 0;
    paths[reached[0]] = 1;
    for (const vertex of reached) {
      if (paths[vertex] > SCALE) {
        paths[vertex] /= SCALE;
        exponents[vertex]++;
      }
      for (let slot = offsets[vertex]; slot < offsets[vertex + 1]; slot++) {
        const other = targets[slot];
        if (distances[other] !== distances[vertex] + (weights ? weights[slot] : 1)) continue;
        if (weights && !this.#follows(other, vertex)) continue;
        if (exponents[other] < exponents[vertex]) {
          paths[other] = scaled(paths[other], exponents[other] - exponents[vertex]);
          exponents[other] = exponents[vertex];
        }
        paths[other] += scaled(paths[vertex], exponents[vertex] - exponents[other]);
      }
    }
  }

  /** A weight that is lost in rounding leaves both ends equally far. Its edge counts only as the search took it. */
  #follows(later: number, earlier: number): boolean {
    const { distances, parents } = this.#search;
    return distances[later] > distances[earlier] || parents[later] === earlier;
  }
}

function scaled(value: number, exponent: number): number {
  return exponent === 0 ? value : value * SCALE ** exponent;
}
