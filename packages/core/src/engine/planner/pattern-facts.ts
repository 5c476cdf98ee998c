import { OPPOSITE } from '../../kernel/adjacency.js';
import type { ElementKind } from '../../storage/contract.js';
import type { Expression, Variable } from '../ir/expression.js';
import type { EdgeLink, PathPattern } from '../ir/pattern.js';
import type { Statement, Step } from '../ir/step.js';
import { visit } from '../ir/visit.js';
import { conjuncts } from './expressions.js';

/** What all the patterns of a statement ask about, and so which statistics its plan needs. */
export interface PatternFacts {
  hasPattern: boolean;
  readonly labels: Record<ElementKind, Set<string>>;
  readonly labelsOf: Map<Variable, string[]>;
  /** Each vertex with each link that it has, turned to be seen from it. */
  readonly ends: { readonly vertex: Variable; readonly link: EdgeLink }[];
}

export function patternFacts(statement: Statement): PatternFacts {
  const facts: PatternFacts = {
    hasPattern: false,
    labels: { vertex: new Set(), edge: new Set() },
    labelsOf: new Map(),
    ends: [],
  };
  visit(statement.steps, (node) => {
    const step = node as Step;
    if (step.kind === 'filter') noteLabels([step.condition], facts);
    if (step.kind === 'match') noteLabels(step.where, facts);
    if (step.kind === 'match') for (const path of step.paths) notePath(path, facts);
    if (step.kind === 'merge') notePath(step.path, facts);
  });
  return facts;
}

function notePath({ vertices, links, where }: PathPattern, facts: PatternFacts): void {
  facts.hasPattern = true;
  noteLabels(where, facts);
  links.forEach((link, i) => {
    const edges = link.kind === 'edge' ? [link] : link.body.links;
    for (const label of edges.flatMap(({ labels = [] }) => labels)) facts.labels.edge.add(label);
    const last = edges[edges.length - 1];
    facts.ends.push(
      { vertex: vertices[i], link: edges[0] },
      { vertex: vertices[i + 1], link: { ...last, direction: OPPOSITE[last.direction] } },
    );
  });
}

function noteLabels(conditions: readonly Expression[], { labels, labelsOf }: PatternFacts): void {
  for (const condition of conditions.flatMap(conjuncts)) {
    if (
      condition.kind !== 'hasLabels' ||
      condition.test.kind !== 'label' ||
      condition.subject.kind !== 'variable'
    )
      continue;
    const { variable } = condition.subject;
    labels.vertex.add(condition.test.label);
    labelsOf.set(variable, [...(labelsOf.get(variable) ?? []), condition.test.label]);
  }
}
