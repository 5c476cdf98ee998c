import type { Profile } from '../execution/profile.js';
import { isSubquery, type Subquery, visit } from '../ir/visit.js';
import { innerPlans, type Operation, type Plan } from '../planner/operation.js';
import type { PlanNode } from '../result.js';
import { showOperation } from './show-operation.js';

const MAX_DETAILS = 200;

type Fields = Omit<PlanNode, 'toString'>;

/** Makes a node that can draw itself. The method is not enumerable, so the node prints and compares as plain data. */
export function planNode(fields: Fields): PlanNode {
  return Object.defineProperty(fields, 'toString', { value: () => draw(fields) });
}

/** Describes plans for EXPLAIN and PROFILE. */
export class PlanTree {
  readonly #planOf: (subquery: Subquery) => Plan;
  readonly #profile: Profile | undefined;

  constructor(planOf: (subquery: Subquery) => Plan, profile: Profile | undefined) {
    this.#planOf = planOf;
    this.#profile = profile;
  }

  root(plan: Plan, columns: readonly string[], rows: number): PlanNode {
    const measure = this.#profile && { rows, time: rounded(this.#profile.of(undefined).time) };
    return planNode({
      operator: 'Result',
      details: columns.join(', '),
      ...measure,
      children: this.#chain(plan),
    });
  }

  /** The last operation, with those before it under it; or nothing, for an empty plan. */
  #chain(plan: Plan): PlanNode[] {
    return plan.reduce<PlanNode[]>((input, operation) => [this.#node(operation, input)], []);
  }

  #node(operation: Operation, input: PlanNode[]): PlanNode {
    const [operator, details] = showOperation(operation);
    const inner = innerPlans(operation);
    const plans = [...inner];
    const nested = new Set<object>(inner.flat());
    visit(operation, (node) => {
      if (isSubquery(node)) plans.push(this.#planOf(node));
      return !isSubquery(node) && !nested.has(node);
    });
    const measure = this.#profile?.of(operation);
    return planNode({
      operator,
      details: details.length > MAX_DETAILS ? `${details.slice(0, MAX_DETAILS).toWellFormed()}…` : details,
      ...(operation.kind === 'seekIndex' && { index: operation.index.name }),
      ...(operation.rows !== undefined && {
        estimatedRows: Math.ceil(Math.min(operation.rows, Number.MAX_SAFE_INTEGER)),
      }),
      ...(measure && { rows: measure.rows, time: rounded(measure.time) }),
      children: [...input, ...plans.flatMap((plan) => this.#chain(plan))],
    });
  }
}

function rounded(milliseconds: number): number {
  return Math.round(milliseconds * 1000) / 1000;
}

/** The first child goes on straight below its parent, and the others branch off, so a long plan stays narrow. */
function draw(root: Fields): string {
  const lines: string[] = [];
  function drawChain(start: Fields, firstPrefix: string, indent: string): void {
    let prefix = firstPrefix;
    for (let node: Fields | undefined = start; node; node = node.children.at(0), prefix = indent) {
      lines.push(prefix + label(node));
      for (const branch of node.children.slice(1)) drawChain(branch, `${indent}├─ `, `${indent}│  `);
    }
  }
  drawChain(root, '', '');
  return lines.join('\n');
}

function label({ operator, details, estimatedRows, rows, time }: Fields): string {
  const figures = [
    estimatedRows !== undefined && `~${estimatedRows} expected`,
    rows !== undefined && `${rows} ${rows === 1 ? 'row' : 'rows'}`,
    time !== undefined && `${time} ms`,
  ].filter(Boolean);
  return [operator, details, figures.length > 0 && `(${figures.join(', ')})`].filter(Boolean).join(' ');
}
