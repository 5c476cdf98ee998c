import { invalidArgument } from '../../errors/errors.js';
import { describeInput } from '../../values/from-js.js';
import type { Expression, Variable } from '../ir/expression.js';
import type { Step } from '../ir/step.js';

/** Something that has a value in each row. A {@link QueryBuilder} makes it. */
export class QueryExpression {
  readonly #node: Expression;
  readonly #variables: ReadonlySet<Variable>;

  /** @internal */
  constructor(node: Expression, variables: ReadonlySet<Variable>) {
    this.#node = node;
    this.#variables = variables;
  }

  /** @internal */
  get node(): Expression {
    return this.#node;
  }

  /**
   * Those that it takes from its row.
   * @internal
   */
  get variables(): ReadonlySet<Variable> {
    return this.#variables;
  }
}

/**
 * The steps of a statement or of a subquery while they are built. The engine trusts the IR, so this sees to it
 * that each variable is used only where the rows have it.
 */
export class Block {
  readonly steps: Step[] = [];
  /** The variables of enclosing blocks that it uses. */
  readonly imports = new Set<Variable>();
  readonly #outer: Block | undefined;
  #own = new Set<Variable>();

  constructor(outer?: Block) {
    this.#outer = outer;
  }

  declare(variable: Variable): void {
    this.#own.add(variable);
  }

  owns(variable: Variable): boolean {
    return this.#own.has(variable);
  }

  /** Forgets all its variables but some, as an aggregation does. */
  keepOnly(variables: readonly Variable[]): void {
    this.#own = new Set(variables.filter((variable) => this.owns(variable)));
  }

  /** The node of an expression that a step of this block is to evaluate. */
  use(expression: QueryExpression): Expression {
    for (const variable of requireExpression(expression).variables) this.#resolve(variable);
    return expression.node;
  }

  #resolve(variable: Variable): void {
    if (this.owns(variable)) return;
    if (!this.#outer) {
      throw invalidArgument(
        `The rows no longer have the variable ${variable.name}: it is from before an aggregate, ` +
          'from inside a subquery, or from another builder',
      );
    }
    this.#outer.#resolve(variable);
    this.imports.add(variable);
  }
}

export function requireExpression(given: QueryExpression): QueryExpression {
  if (given instanceof QueryExpression) return given;
  throw invalidArgument(
    `Expected an expression of a QueryBuilder, such as literal(1), not ${describeInput(given)}`,
  );
}
