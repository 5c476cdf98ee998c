import { invalidArgument } from '../../errors/errors.js';
import type { QueryError } from '../../errors/query-error.js';
import { showName, suggest } from '../../errors/suggest.js';
import { NAME } from '../../kernel/catalog/fields.js';
import { describeInput, entriesOf, fromJs } from '../../values/from-js.js';
import { checkArgument, STRING } from '../../values/options.js';
import { arityProblem } from '../functions/arity.js';
import type { FunctionDefinition } from '../functions/definition.js';
import { BINARY_OPERATORS, UNARY_OPERATORS } from '../functions/operators.js';
import type { BinaryOperator, Expression, UnaryOperator } from '../ir/expression.js';
import type { LanguageContext } from '../language.js';
import { QueryExpression, requireExpression } from './block.js';

/** Expressions by name. A `Map` keeps the order of names that look like numbers. */
export type NamedExpressions =
  Readonly<Record<string, QueryExpression>> | ReadonlyMap<string, QueryExpression>;

/** The expressions of a {@link QueryBuilder}. They mean what they do in openCypher, nulls included. */
export abstract class ExpressionBuilder {
  /** @internal */
  protected readonly context: LanguageContext;
  /** @internal */
  protected offset = 0;

  /** @param context - What {@link Language.compile} was given. */
  constructor(context: LanguageContext) {
    this.context = context;
  }

  /** Has errors in what is built next, now or when it runs, point at an offset of the text. */
  at(offset: number): this {
    this.offset = offset;
    return this;
  }

  /** A constant: whatever a parameter may be. A whole number is an integer, unless it is wrapped in `float()`. */
  literal(value: unknown): QueryExpression {
    return this.#of({ kind: 'literal', value: fromJs(value, 'number', 'a literal'), offset: this.offset });
  }

  /** A parameter of the query. A call that gives it no value fails. */
  parameter(name: string): QueryExpression {
    checkArgument(name, STRING, 'parameter');
    return this.#of({ kind: 'parameter', name, offset: this.offset });
  }

  /** A property of a vertex or an edge, or an entry of a map. */
  property(subject: QueryExpression, key: string): QueryExpression {
    checkArgument(key, STRING, 'property');
    return this.#of({ kind: 'property', subject: nodeOf(subject), key, offset: this.offset }, [subject]);
  }

  /** An item of a list, or a property or an entry whose key is computed. */
  subscript(subject: QueryExpression, index: QueryExpression): QueryExpression {
    const { offset } = this;
    return this.#of({ kind: 'subscript', subject: nodeOf(subject), index: nodeOf(index), offset }, [
      subject,
      index,
    ]);
  }

  /** Whether a vertex or an edge has a label, or that of a type which extends it. */
  hasLabel(subject: QueryExpression, label: string): QueryExpression {
    checkArgument(label, NAME, 'hasLabel');
    const test = { kind: 'label', label } as const;
    return this.#of({ kind: 'hasLabels', subject: nodeOf(subject), test, offset: this.offset }, [subject]);
  }

  /** A list. */
  list(items: readonly QueryExpression[]): QueryExpression {
    return this.#of({ kind: 'list', items: items.map(nodeOf), offset: this.offset }, items);
  }

  /** A map. */
  map(entries: NamedExpressions): QueryExpression {
    const given = namedExpressions(entries, 'the entries of a map');
    const nodes = given.map(([key, value]) => ({ key, value: value.node }));
    return this.#of(
      { kind: 'map', entries: nodes, offset: this.offset },
      given.map(([, value]) => value),
    );
  }

  /** An operator with one operand, such as `'NOT'` or `'IS NULL'`. */
  unary(operator: UnaryOperator, operand: QueryExpression): QueryExpression {
    requireOperator(operator, Object.keys(UNARY_OPERATORS));
    return this.#of({ kind: 'unary', operator, operand: nodeOf(operand), offset: this.offset }, [operand]);
  }

  /** An operator with two operands, such as `'='`, `'+'` or `'IN'`. Comparisons of properties use indexes. */
  binary(operator: BinaryOperator, left: QueryExpression, right: QueryExpression): QueryExpression {
    requireOperator(operator, [...Object.keys(BINARY_OPERATORS), '=~']);
    const { offset } = this;
    return this.#of({ kind: 'binary', operator, left: nodeOf(left), right: nodeOf(right), offset }, [
      left,
      right,
    ]);
  }

  /** Whether all of some conditions are true. */
  and(conditions: readonly QueryExpression[]): QueryExpression {
    return this.#junction('and', conditions);
  }

  /** Whether any of some conditions is true. */
  or(conditions: readonly QueryExpression[]): QueryExpression {
    return this.#junction('or', conditions);
  }

  /** One of two values, by whether a condition is true. Only that one is evaluated. */
  choose(condition: QueryExpression, ifTrue: QueryExpression, otherwise: QueryExpression): QueryExpression {
    const branches = [{ when: nodeOf(condition), then: nodeOf(ifTrue) }];
    const node = { kind: 'case', branches, otherwise: nodeOf(otherwise), offset: this.offset } as const;
    return this.#of(node, [condition, ifTrue, otherwise]);
  }

  /** A call of one of the language's functions, or else of the graph's. */
  call(name: string, args: readonly QueryExpression[]): QueryExpression {
    const callee = this.findFunction(name, args.length);
    if (callee.kind === 'aggregate') throw this.error(`The aggregate ${callee.name}() cannot be used here`);
    return this.#of({ kind: 'call', callee, args: args.map(nodeOf), offset: this.offset }, args);
  }

  /** @internal */
  protected findFunction(name: string, argumentCount: number): FunctionDefinition {
    checkArgument(name, STRING, 'A call');
    const { library } = this.context;
    const callee = library.function(name);
    if (!callee) throw this.unknown('function', name, library.functionNames());
    const problem = arityProblem(
      { ...callee, required: callee.required ?? callee.parameters.length },
      argumentCount,
    );
    if (problem) throw this.error(problem);
    return callee;
  }

  /** @internal */
  protected unknown(what: string, name: string, known: Iterable<string>): QueryError {
    const hint = suggest(name, known);
    return this.error(`There is no ${what} ${showName(name)}${hint && `.${hint}`}`);
  }

  /** @internal */
  protected error(message: string): QueryError {
    return this.context.syntaxError(message, this.offset);
  }

  #junction(kind: 'and' | 'or', conditions: readonly QueryExpression[]): QueryExpression {
    if (conditions.length < 2) return requireExpression(conditions.at(0) ?? this.literal(kind === 'and'));
    return this.#of({ kind, operands: conditions.map(nodeOf), offset: this.offset }, conditions);
  }

  #of(node: Expression, operands: readonly QueryExpression[] = []): QueryExpression {
    return new QueryExpression(node, new Set(operands.flatMap(({ variables }) => [...variables])));
  }
}

export function namedExpressions(given: NamedExpressions, what: string): [string, QueryExpression][] {
  return entriesOf(given, what).map(([name, value]) => [name, requireExpression(value as QueryExpression)]);
}

function nodeOf(expression: QueryExpression): Expression {
  return requireExpression(expression).node;
}

function requireOperator(operator: string, known: readonly string[]): void {
  if (known.includes(operator)) return;
  throw invalidArgument(`There is no operator ${describeInput(operator)}. There are: ${known.join(', ')}`);
}
