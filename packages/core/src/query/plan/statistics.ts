import type { Catalog } from '../../schema/catalog.js';
import type { GraphReader } from '../../schema/reader.js';
import type { ElementKind } from '../../storage/contract.js';
import type { Statement } from '../checked/step.js';
import { visit } from '../checked/visit.js';
import type { Rewrite } from './rewrite-names.js';

/** A plan is not made again before this many elements have come or gone. */
const LEAST_CHURN = 64;

/** The kept counts that bear on one statement. */
export class Statistics {
  readonly #totals: Readonly<Record<ElementKind, number>>;
  readonly #labels = { vertex: new Map<string, number>(), edge: new Map<string, number>() };
  /** How many elements may come or go before these counts may be far off. */
  tolerance = Infinity;

  private constructor(vertices: number, edges: number) {
    this.#totals = { vertex: vertices, edge: edges };
  }

  static async read({ head, counts, catalog }: GraphReader, statement: Statement): Promise<Statistics> {
    const statistics = new Statistics(head.vertexCount, head.edgeCount);
    const { hasPattern, ...labels } = labelsIn(statement);
    let least = head.vertexCount;
    for (const kind of ['vertex', 'edge'] as const) {
      for (const label of labels[kind]) {
        let count = 0;
        for (const member of catalog.family(kind, label)) count += await counts.of(kind, member);
        statistics.#labels[kind].set(label, count);
        least = Math.min(least, count);
      }
    }
    if (hasPattern) statistics.tolerance = Math.max(LEAST_CHURN, least);
    return statistics;
  }

  /** At least 1, as a graph that is empty now will not stay so. */
  count(kind: ElementKind, label?: string): number {
    return Math.max(1, label === undefined ? this.#totals[kind] : (this.#labels[kind].get(label) ?? 0));
  }

  edges(labels: readonly string[] | undefined): number {
    return labels ? labels.reduce((sum, label) => sum + this.count('edge', label), 0) : this.count('edge');
  }
}

function labelsIn(statement: Statement): Record<ElementKind, Set<string>> & { hasPattern: boolean } {
  const found = { vertex: new Set<string>(), edge: new Set<string>(), hasPattern: false };
  visit(statement.steps, (node) => {
    const { kind, label, labels, direction } = node as {
      kind?: string;
      label?: string;
      labels?: string[];
      direction?: string;
    };
    if (kind === 'match' || kind === 'merge') found.hasPattern = true;
    if (kind === 'label' && label !== undefined) found.vertex.add(label);
    if (kind === 'edge' && direction) for (const each of labels ?? []) found.edge.add(each);
  });
  return found;
}

/** What planning goes by. */
export interface PlanContext {
  readonly statistics: Statistics;
  readonly catalog: Catalog;
  uses(rewrite: Rewrite): boolean;
}
