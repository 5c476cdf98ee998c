import { invalidArgument } from '../../errors/errors.js';
import { NAME, NAMES } from '../../kernel/catalog/fields.js';
import { commandOf, type SchemaChange } from '../../kernel/catalog/schema-command.js';
import type { Direction } from '../../storage/both-directions.js';
import {
  ANYTHING,
  BOOLEAN,
  checkArgument,
  checkOptions,
  OBJECT,
  oneOf,
  type Rule,
} from '../../values/options.js';
import type { Expression, Variable } from '../ir/expression.js';
import type { EdgeLink, Link } from '../ir/pattern.js';
import type { Step, Update } from '../ir/step.js';
import { isKind, visit } from '../ir/visit.js';
import type { CompiledStatement } from '../language.js';
import type { QueryExpression } from './block.js';
import { type NamedExpressions, namedExpressions } from './expression-builder.js';
import { RowBuilder } from './row-builder.js';

/** Which edges {@link QueryBuilder.expand} follows. */
export interface ExpandOptions {
  /** Default: `'out'`. */
  readonly direction?: Direction;
  /** The edge has one of these. Default: any label. */
  readonly labels?: readonly string[];
  /** The vertex at which it must end. Default: any. */
  readonly to?: QueryExpression;
  /** Follow from so many to so many edges, none of them twice. The most may be `Infinity`. Default: one. */
  readonly hops?: readonly [least: number, most: number];
}

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;

const CHANGES: Rule = {
  expected: 'an array of changes',
  test: (value) => Array.isArray(value) && value.every(OBJECT.test),
};

const EXPAND_RULES: Readonly<Record<keyof ExpandOptions, Rule>> = {
  direction: oneOf('out', 'in', 'both'),
  labels: NAMES,
  to: ANYTHING,
  hops: {
    expected: 'the least and the most edges, as in [1, 3]',
    test: (value) =>
      Array.isArray(value) && isCount(value[0]) && (isCount(value[1]) || value[1] === Infinity),
  },
};

/**
 * Builds a statement for a {@link Language}. It starts from one empty row, and each step turns the rows so far
 * into others. That says what the answer is: the planner chooses the order, and the indexes.
 *
 * @example
 * ```ts
 * const q = new QueryBuilder(context);
 * const person = q.scan('Person');
 * q.filter(q.binary('=', q.property(person, 'name'), q.parameter('name')));
 * const { vertex } = q.expand(person, { labels: ['KNOWS'] });
 * return q.build({ friend: q.property(vertex, 'name') });
 * ```
 */
export class QueryBuilder extends RowBuilder {
  /** Makes a row for each vertex, or each that has a label, and gives the vertex. */
  scan(label?: string): QueryExpression {
    if (label !== undefined) checkArgument(label, NAME, 'scan');
    const variable = this.declare('vertex');
    const vertex = this.read(variable);
    this.#match([variable], [], label === undefined ? [] : [this.hasLabel(vertex, label).node]);
    return vertex;
  }

  /**
   * Makes a row for each edge of a vertex, and gives the edge and its other end. With `hops`, `edge` is the list of
   * the edges. Two calls may follow the same edge.
   */
  expand(from: QueryExpression, options?: ExpandOptions): { edge: QueryExpression; vertex: QueryExpression } {
    const { direction = 'out', labels, to, hops } = checkOptions(options, EXPAND_RULES, 'expand');
    if (labels?.length === 0) throw invalidArgument('The option labels of expand takes at least one label');
    const start = this.variableOf(from, 'vertex');
    const end = to ? this.variableOf(to, 'vertex') : this.declare('vertex');
    const hop = (variable: Variable): EdgeLink => ({
      kind: 'edge',
      variable,
      direction,
      labels: labels && [...new Set(labels)],
    });
    const link: Link = hops
      ? {
          kind: 'repeat',
          variable: this.declare('value'),
          min: hops[0],
          max: hops[1],
          body: {
            vertices: [this.newVariable('vertex'), this.newVariable('vertex')],
            links: [hop(this.newVariable('edge'))],
          },
          where: [],
          groups: [],
        }
      : hop(this.declare('edge'));
    this.#match([start, end], [link], []);
    return { edge: this.read(link.variable), vertex: this.read(end) };
  }

  /** Adds a vertex for each row, and gives it. `properties` is a map. */
  createVertex(labels: readonly string[], properties?: QueryExpression): QueryExpression {
    checkArgument(labels, NAMES, 'createVertex');
    const given = { labels: [...new Set(labels)], properties: properties && this.block.use(properties) };
    const variable = this.declare('vertex');
    this.add({ kind: 'create', elements: [{ kind: 'vertex', variable, ...given }] });
    return this.read(variable);
  }

  /** Adds an edge for each row, and gives it. `properties` is a map. */
  createEdge(
    source: QueryExpression,
    target: QueryExpression,
    label: string,
    properties?: QueryExpression,
  ): QueryExpression {
    checkArgument(label, NAME, 'createEdge');
    const ends = { source: this.variableOf(source, 'vertex'), target: this.variableOf(target, 'vertex') };
    const given = { label, properties: properties && this.block.use(properties) };
    const variable = this.declare('edge');
    this.add({ kind: 'create', elements: [{ kind: 'edge', variable, ...ends, ...given }] });
    return this.read(variable);
  }

  /**
   * Merges a map into the properties of a vertex or an edge. A null removes its key.
   * @param options - With `replace`, so does not being in the map.
   */
  setProperties(
    element: QueryExpression,
    properties: QueryExpression,
    options?: { readonly replace?: boolean },
  ): void {
    const { replace = false } = checkOptions(options, { replace: BOOLEAN }, 'setProperties');
    this.#update({
      kind: 'properties',
      subject: this.block.use(element),
      value: this.block.use(properties),
      replace,
    });
  }

  /** Puts labels on a vertex. */
  addLabels(vertex: QueryExpression, labels: readonly string[]): void {
    checkArgument(labels, NAMES, 'addLabels');
    this.#update({ kind: 'labels', subject: this.block.use(vertex), labels: [...labels], remove: false });
  }

  /** Takes labels off a vertex. */
  removeLabels(vertex: QueryExpression, labels: readonly string[]): void {
    checkArgument(labels, NAMES, 'removeLabels');
    this.#update({ kind: 'labels', subject: this.block.use(vertex), labels: [...labels], remove: true });
  }

  /** Removes an edge, or a vertex with its edges. */
  remove(element: QueryExpression): void {
    this.add({ kind: 'delete', detach: true, targets: [this.block.use(element)] });
  }

  /**
   * Ends the statement, with the columns that it gives, if any.
   * @param options - With the `mode` `'explain'` it only gives its plan, and with `'profile'` also its measurements.
   */
  build(
    columns: NamedExpressions = {},
    options?: { readonly mode?: 'run' | 'explain' | 'profile' },
  ): CompiledStatement {
    const { mode = 'run' } = checkOptions(options, { mode: oneOf('run', 'explain', 'profile') }, 'build');
    const results = namedExpressions(columns, 'the columns').map(([name, value]) => ({
      name,
      variable: this.variableOf(value),
    }));
    const steps = [...this.block.steps];
    return this.context.prepare({ mode, steps, columns: results, parameters: parametersIn(steps) });
  }

  /** Makes a statement that changes the schema, by all of some changes or none. It can have no steps beside. */
  buildSchemaChange(changes: readonly SchemaChange[]): CompiledStatement {
    checkArgument(changes, CHANGES, 'buildSchemaChange');
    if (this.block.steps.length > 0)
      throw invalidArgument('A statement that changes the schema can have no other steps');
    const steps = changes.map(commandOf).map((command): Step => ({
      kind: 'schema',
      command,
      operands: [],
      text: command.action,
      offset: this.offset,
    }));
    return this.context.prepare({ mode: 'run', steps, columns: [], parameters: new Map() });
  }

  #match(vertices: Variable[], links: Link[], where: Expression[]): void {
    this.add({
      kind: 'match',
      optional: false,
      paths: [{ vertices, links, where, mode: 'trail' }],
      where: [],
    });
  }

  #update(update: Update): void {
    this.add({ kind: 'update', updates: [update] });
  }
}

function parametersIn(steps: readonly Step[]): Map<string, number> {
  const offsets = new Map<string, number>();
  visit(steps, (node) => {
    if (isKind(node, 'parameter') && !offsets.has(node.name)) offsets.set(node.name, node.offset);
  });
  return offsets;
}
