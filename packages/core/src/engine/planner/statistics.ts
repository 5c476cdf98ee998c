import { OPPOSITE } from '../../kernel/adjacency.js';
import type { Catalog } from '../../kernel/catalog/catalog.js';
import type { GraphReader } from '../../kernel/reader.js';
import type { EdgeDirection, ElementKind } from '../../storage/contract.js';
import type { Variable } from '../ir/expression.js';
import type { EdgeLink } from '../ir/pattern.js';
import type { Statement } from '../ir/step.js';
import { type DegreeSamples, type Sample, sampleName } from './degree-samples.js';
import { patternFacts } from './pattern-facts.js';
import type { Rewrite } from './rewrite-names.js';

/** A plan is not made again before this many elements have come or gone. */
const LEAST_MODIFICATIONS = 64;

/** A label that this share of all vertices has tells nothing about their edges. */
const NEARLY_ALL = 0.9;

/** How many samples one statement may take. */
const MOST_SAMPLES = 32;

/** The kept counts that bear on one statement, and samples of the degrees that they leave open. */
export class Statistics {
  /** How many elements may come or go before these may be far off. */
  tolerance = Infinity;
  readonly #totals: Readonly<Record<ElementKind, number>>;
  readonly #counts = { vertex: new Map<string, number>(), edge: new Map<string, number>() };
  readonly #labelsOf: ReadonlyMap<Variable, readonly string[]>;
  readonly #degrees = new Map<string, Sample>();

  private constructor({ header }: GraphReader, labelsOf: ReadonlyMap<Variable, readonly string[]>) {
    this.#totals = { vertex: header.vertexCount, edge: header.edgeCount };
    this.#labelsOf = labelsOf;
  }

  static async read(reader: GraphReader, statement: Statement, samples: DegreeSamples): Promise<Statistics> {
    const facts = patternFacts(statement);
    const statistics = new Statistics(reader, facts.labelsOf);
    if (!facts.hasPattern) return statistics;

    let least = reader.header.vertexCount;
    for (const kind of ['vertex', 'edge'] as const) {
      for (const label of facts.labels[kind]) {
        let count = 0;
        for (const member of reader.catalog.family(kind, label))
          count += await reader.counts.of(kind, member);
        statistics.#counts[kind].set(label, count);
        least = Math.min(least, count);
      }
    }
    statistics.tolerance = Math.max(LEAST_MODIFICATIONS, least);
    for (const { vertex, link } of facts.ends) await statistics.#sample(reader, samples, vertex, link);
    return statistics;
  }

  /** At least 1, as a graph that is empty now will not stay so. */
  count(kind: ElementKind, label?: string): number {
    return Math.max(1, label === undefined ? this.#totals[kind] : (this.#counts[kind].get(label) ?? 0));
  }

  /** How many vertices a variable could hold, by the labels that the statement asks of it. */
  population(vertex: Variable): number {
    return this.count('vertex', this.#rarestLabel(vertex));
  }

  /** How many edges of a link there are between two variables' vertices. Its direction is as seen from `from`. */
  edges(from: Variable, { labels, direction }: EdgeLink, to: Variable | undefined): number {
    const all = labels
      ? labels.reduce((sum, label) => sum + this.count('edge', label), 0)
      : this.count('edge');
    const at = (vertex: Variable | undefined, side: EdgeDirection): number => {
      const sample = vertex && this.#sampleOf(vertex, side, labels);
      return sample ? sample.degree * this.population(vertex) : all;
    };
    return sidesOf(direction).reduce(
      (sum, side) => sum + Math.min(all, at(from, side), at(to, OPPOSITE[side])),
      0,
    );
  }

  /** How many edges of a link lead on from where such edges of a variable's vertices end, if that was sampled. */
  onwardDegree(from: Variable, { labels, direction }: EdgeLink): number | undefined {
    return direction === 'both' ? undefined : this.#sampleOf(from, direction, labels)?.onward;
  }

  #sampleOf(vertex: Variable, side: EdgeDirection, labels: EdgeLink['labels']): Sample | undefined {
    const label = this.#rarestLabel(vertex);
    return label === undefined ? undefined : this.#degrees.get(sampleName(label, side, labels));
  }

  #rarestLabel(vertex: Variable): string | undefined {
    return this.#labelsOf
      .get(vertex)
      ?.reduce((a, b) => (this.count('vertex', b) < this.count('vertex', a) ? b : a));
  }

  async #sample(
    reader: GraphReader,
    samples: DegreeSamples,
    vertex: Variable,
    { direction, labels }: EdgeLink,
  ): Promise<void> {
    const label = this.#rarestLabel(vertex);
    if (label === undefined || this.count('vertex', label) >= NEARLY_ALL * this.count('vertex')) return;
    for (const side of sidesOf(direction)) {
      const name = sampleName(label, side, labels);
      if (this.#degrees.has(name) || this.#degrees.size >= MOST_SAMPLES) continue;
      this.#degrees.set(name, await samples.take(reader, label, side, labels, this.tolerance));
    }
  }
}

function sidesOf(direction: EdgeLink['direction']): EdgeDirection[] {
  return direction === 'both' ? ['out', 'in'] : [direction];
}

/** What planning goes by. */
export interface PlanContext {
  readonly statistics: Statistics;
  readonly catalog: Catalog;
  uses(rewrite: Rewrite): boolean;
  /** Throws if the statement is to stop. Planning a long pattern takes long, so it calls this for each move. */
  checkCancelled(): void;
}
