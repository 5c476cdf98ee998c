import { invalidArgument } from '../../errors/errors.js';
import { checkArgument, STRING } from '../../values/options.js';
import { arityProblem } from '../functions/arity.js';
import type { Variable } from '../ir/expression.js';
import type { Step } from '../ir/step.js';
import { writes } from '../ir/visit.js';
import { Block, QueryExpression, requireExpression } from './block.js';
import { ExpressionBuilder } from './expression-builder.js';

/** One result of {@link QueryBuilder.aggregate}. */
export interface AggregateCall {
  /** The aggregate function. `count` with no arguments counts rows. */
  readonly name: string;
  /** Its arguments. */
  readonly args?: readonly QueryExpression[];
  /** Whether equal values count once. Default: false. */
  readonly distinct?: boolean;
}

/** The steps of a {@link QueryBuilder} that work on rows, whatever they hold. */
export abstract class RowBuilder extends ExpressionBuilder {
  /** @internal */
  protected block = new Block();
  #variables = 0;

  /** Keeps the rows for which a condition is true. */
  filter(condition: QueryExpression): void {
    this.add({ kind: 'filter', condition: this.block.use(condition) });
  }

  /** Evaluates an expression once for each row, and gives what reads that value. */
  project(value: QueryExpression): QueryExpression {
    return this.read(this.variableOf(value));
  }

  /** Makes a row for each item of a list, and gives the item. */
  unwind(list: QueryExpression): QueryExpression {
    const step = { kind: 'unwind', list: this.block.use(list), variable: this.declare('value') } as const;
    this.add(step);
    return this.read(step.variable);
  }

  /**
   * Makes one row of those that agree in `keys`, or with no keys one of all. Nothing that was in the rows can be
   * used afterwards but what this gives.
   */
  aggregate(
    keys: readonly QueryExpression[],
    calls: readonly AggregateCall[],
  ): { keys: QueryExpression[]; results: QueryExpression[] } {
    const variables = keys.map((key) => this.variableOf(key));
    const aggregates = calls.map(({ name, args = [], distinct = false }) => {
      const callee = this.findFunction(name, args.length);
      if (callee.kind !== 'aggregate') throw this.error(`${callee.name}() is no aggregate`);
      if (distinct && args.length === 0)
        throw this.error(`${callee.name}() of distinct values needs an argument`);
      const nodes = args.map((arg) => this.block.use(arg));
      return { variable: this.declare('value'), callee, args: nodes, distinct, offset: this.offset };
    });
    const results = aggregates.map(({ variable }) => variable);
    this.add({ kind: 'aggregate', keys: [...new Set(variables)], aggregates });
    this.block.keepOnly([...variables, ...results]);
    return {
      keys: variables.map((key) => this.read(key)),
      results: results.map((result) => this.read(result)),
    };
  }

  /** Keeps the first of the rows that agree in `keys`. */
  distinct(keys: readonly QueryExpression[]): void {
    this.add({ kind: 'distinct', keys: keys.map((key) => this.variableOf(key)) });
  }

  /** Sorts the rows, stably, with nulls as the greatest values. */
  sort(keys: readonly { readonly value: QueryExpression; readonly descending?: boolean }[]): void {
    const nodes = keys.map(({ value, descending = false }) => ({ value: this.block.use(value), descending }));
    if (nodes.length > 0) this.add({ kind: 'sort', keys: nodes });
  }

  /** Passes over some rows, and keeps at most some. Both amounts must be the same for all rows. */
  slice({ skip, limit }: { readonly skip?: QueryExpression; readonly limit?: QueryExpression }): void {
    if ([skip, limit].some((amount) => amount && requireExpression(amount).variables.size > 0))
      throw this.error('How many rows are skipped or kept cannot depend on the rows');
    if (skip ?? limit) this.add({ kind: 'slice', skip: skip?.node, limit: limit?.node });
  }

  /** Calls a procedure for each row, makes a row for each that it yields, and gives its outputs by name. */
  procedure(name: string, args: readonly QueryExpression[] = []): Record<string, QueryExpression> {
    checkArgument(name, STRING, 'procedure');
    const { library } = this.context;
    const procedure = library.procedure(name);
    if (!procedure) throw this.unknown('procedure', name, library.procedureNames());
    const { inputs, outputs } = procedure;
    const required = inputs.findLastIndex((input) => input.default === undefined) + 1;
    const problem = arityProblem({ name, parameters: inputs.map(({ type }) => type), required }, args.length);
    if (problem) throw this.error(problem);
    const nodes = args.map((arg) => this.block.use(arg));
    const yields = outputs.map((field, output) => ({ output, variable: this.declare('value', field.name) }));
    this.add({ kind: 'procedure', procedure, args: nodes, yields, offset: this.offset });
    return Object.fromEntries(yields.map(({ variable }) => [variable.name, this.read(variable)]));
  }

  /**
   * Runs the steps that `build` adds once for each row, and joins the row with each of their results. If `build`
   * gives no results, each row passes once.
   * @param options - With `optional`, a row that has no result is kept, with nulls.
   */
  subquery(
    build: () => readonly QueryExpression[] | void,
    { optional = false }: { readonly optional?: boolean } = {},
  ): QueryExpression[] {
    const [{ steps }, results] = this.#nested(() =>
      (synchronously(build) ?? []).map((result) => this.#ownVariable(result)),
    );
    for (const variable of results) this.block.declare(variable);
    this.add({ kind: 'subquery', optional, steps, results: [...new Set(results)] });
    return results.map((variable) => this.read(variable));
  }

  /** Like {@link subquery}, with the results of several in turn. Each must give as many. */
  union(builds: readonly (() => readonly QueryExpression[] | void)[]): QueryExpression[] {
    const branches = builds.map((build) => {
      const [{ steps }, results] = this.#nested(() =>
        (synchronously(build) ?? []).map((result) => this.#copy(result, 'value')),
      );
      return { steps, results };
    });
    if (new Set(branches.map(({ results }) => results.length)).size !== 1)
      throw this.error('A union needs branches, and each must have as many results');
    const variables = branches[0].results.map(() => this.declare('value'));
    const union: Step = { kind: 'union', branches, variables };
    this.add(
      variables.length > 0 ? union : { kind: 'subquery', optional: false, steps: [union], results: [] },
    );
    return variables.map((variable) => this.read(variable));
  }

  /** Whether the steps that `build` adds give a row. They may use the variables around them, and may not write. */
  exists(build: () => void): QueryExpression {
    const [block] = this.#readOnly(build);
    return new QueryExpression({ kind: 'exists', steps: block.steps, offset: this.offset }, block.imports);
  }

  /** Like {@link exists}, but how many rows they give. */
  countRows(build: () => void): QueryExpression {
    const [block] = this.#readOnly(build);
    return new QueryExpression({ kind: 'count', steps: block.steps, offset: this.offset }, block.imports);
  }

  /** Like {@link exists}, but a list with the value of what `build` gives for each of their rows. */
  collectRows(build: () => QueryExpression): QueryExpression {
    const [{ steps, imports }, result] = this.#readOnly(() => this.block.use(synchronously(build)));
    return new QueryExpression({ kind: 'collect', steps, result, offset: this.offset }, imports);
  }

  /** @internal */
  protected add(step: Step): void {
    this.block.steps.push(step);
  }

  /**
   * A variable that the next step gives a value.
   * @internal
   */
  protected declare(kind: Variable['kind'], name?: string): Variable {
    const variable = this.newVariable(kind, name);
    this.block.declare(variable);
    return variable;
  }

  /** @internal */
  protected newVariable(kind: Variable['kind'], name?: string): Variable {
    const slot = this.#variables++;
    return { slot, name: name ?? `${kind}_${slot}`, kind };
  }

  /** @internal */
  protected read(variable: Variable): QueryExpression {
    return new QueryExpression({ kind: 'variable', variable, offset: this.offset }, new Set([variable]));
  }

  /**
   * The variable that an expression reads, if it is of the kind. Otherwise a new one is given its value.
   * @internal
   */
  protected variableOf(expression: QueryExpression, kind?: Variable['kind']): Variable {
    const node = this.block.use(expression);
    if (node.kind === 'variable' && (kind ?? node.variable.kind) === node.variable.kind) return node.variable;
    return this.#copy(expression, kind ?? 'value');
  }

  #copy(expression: QueryExpression, kind: Variable['kind']): Variable {
    const item = { value: this.block.use(expression), variable: this.declare(kind) };
    this.add({ kind: 'project', items: [item] });
    return item.variable;
  }

  /** An optional subquery sets its results to null, which must not reach the variables around it. */
  #ownVariable(expression: QueryExpression): Variable {
    const variable = this.variableOf(expression);
    return this.block.owns(variable) ? variable : this.#copy(expression, variable.kind);
  }

  #nested<T>(build: () => T): [Block, T] {
    const outer = this.block;
    this.block = new Block(outer);
    try {
      return [this.block, synchronously(build)];
    } finally {
      this.block = outer;
    }
  }

  #readOnly<T>(build: () => T): [Block, T] {
    const built = this.#nested(build);
    if (writes(built[0].steps)) throw this.error('A subquery in an expression cannot write');
    return built;
  }
}

function synchronously<T>(build: () => T): T {
  const result = build();
  if (result instanceof Promise)
    throw invalidArgument('The steps of a subquery must be added without waiting');
  return result;
}
