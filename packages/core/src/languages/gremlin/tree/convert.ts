import type { Limits } from '../../../engine/limits.js';
import type { Params } from '../../../engine/result.js';
import { LimitError } from '../../../errors/errors.js';
import { locate, QueryError } from '../../../errors/query-error.js';
import { Path } from '../../../values/elements.js';
import { fromJs, type IntegerMode, isPlainObject } from '../../../values/from-js.js';
import { UNMETERED, type WorkMeter } from '../../../values/work-meter.js';
import { Bytecode, BYTECODE, type Call } from '../builder/bytecode.js';
import { Predicate } from '../builder/predicates.js';
import { TraversalPath } from '../builder/results.js';
import { Token } from '../builder/tokens.js';
import { Entry, isList, type Item, ItemMap, ItemPath, ItemSet, type Scalar } from '../items/item.js';
import { DeferredValue } from '../syntax/deferred-value.js';
import { itemArgument, wrongArgument } from './arguments.js';
import { type Argument, Child, PredicateNode, type Steps } from './step.js';

/** What the arguments of a traversal are read with. */
export interface Binding {
  /** The text that the traversal comes from, if it does. */
  readonly text: string | undefined;
  readonly params: Params;
  readonly integers: IntegerMode;
  readonly limits: Limits;
  readonly meter?: WorkMeter;
}

/** The predicates that stand for two comparisons. */
const RANGES = new Map([
  ['between', ['and', 'gte', 'lt']],
  ['inside', ['and', 'gt', 'lt']],
  ['outside', ['or', 'lt', 'gt']],
]);

type Lower = (last: Call | undefined, converter: Converter) => Steps;

/** Copies a program's arguments into the engine's form. */
export class Converter {
  /** Whether a predicate needs the engine of regular expressions. */
  usesRegex = false;
  readonly meter: WorkMeter;
  readonly #binding: Binding;
  readonly #lower: Lower;
  #depth = 0;

  constructor(binding: Binding, lower: Lower) {
    this.meter = binding.meter ?? UNMETERED;
    this.#binding = binding;
    this.#lower = lower;
  }

  /** Points an error at a place in the text, if there is one. */
  located(error: unknown, offset: number | undefined): unknown {
    const { text } = this.#binding;
    return error instanceof QueryError && text !== undefined && offset !== undefined
      ? locate(error, text, offset)
      : error;
  }

  argument(input: unknown): Argument {
    this.meter.spend(1);
    if (typeof input === 'string') return input;
    if (typeof input !== 'object' || input === null) return this.#scalar(input);
    if (input instanceof Token) return input as Token;
    if (input instanceof DeferredValue) return this.argument(this.#resolved(input));
    const { nestingDepth } = this.#binding.limits;
    if (++this.#depth > nestingDepth) {
      const message = `The traversal is nested more than the ${nestingDepth} deep that limits.nestingDepth allows`;
      throw new LimitError('TOO_DEEP', message);
    }
    const argument = this.#nested(input);
    this.#depth--;
    return argument;
  }

  #resolved(value: DeferredValue): unknown {
    try {
      return value.resolve(this.#binding.params);
    } catch (error) {
      throw this.located(error, value.offset);
    }
  }

  #scalar(input: unknown): Scalar {
    return fromJs(input, this.#binding.integers, 'the arguments of a step') as Scalar;
  }

  #nested(input: object): Argument {
    if (input instanceof Bytecode) return new Child(this.#lower(input[BYTECODE], this));
    if (input instanceof Predicate) return this.#test(input as Predicate);
    if (Array.isArray(input)) return this.#items(input);
    if (input instanceof Set) return new ItemSet(this.#items(input));
    if (input instanceof TraversalPath) return new ItemPath(this.#items(input.objects), input.labels);
    if (input instanceof Path) {
      const objects = input.vertices.flatMap((vertex, i) => [vertex, ...input.edges.slice(i, i + 1)]);
      return new ItemPath(
        this.#items(objects),
        objects.map(() => []),
      );
    }
    if (!(input instanceof Map) && !isPlainObject(input)) return this.#scalar(input);
    const entries: [unknown, unknown][] = input instanceof Map ? [...input] : Object.entries(input);
    const given = entries.filter(([, value]) => value !== undefined);
    return new ItemMap(given.map(([key, value]) => new Entry(this.#item(key), this.#item(value))));
  }

  #item(input: unknown): Item {
    const argument = this.argument(input);
    if (!(argument instanceof Child || argument instanceof PredicateNode)) return argument;
    throw new QueryError(
      'ArgumentError',
      'A list, a set or a map holds values, not traversals or predicates',
    );
  }

  #items(inputs: Iterable<unknown>): Item[] {
    return Array.from(inputs, (input) => this.#item(input));
  }

  #test({ operator, operands }: Predicate): PredicateNode {
    const call = { name: operator };
    const args = operands.map((operand) => this.argument(operand));
    if (operator === 'within' || operator === 'without') {
      const items = args.map((argument) => itemArgument(call, argument));
      const isCollection = items.length === 1 && (isList(items[0]) || items[0] instanceof ItemSet);
      return new PredicateNode(operator, isCollection ? items[0] : items);
    }
    const range = RANGES.get(operator);
    const count = range || operator === 'and' || operator === 'or' ? 2 : 1;
    if (args.length !== count) {
      throw new QueryError(
        'ArgumentError',
        `${operator}() takes ${count === 1 ? 'one value' : 'two values'}`,
      );
    }
    if (range) {
      return new PredicateNode(
        range[0],
        null,
        args.map((bound, i) => new PredicateNode(range[i + 1], itemArgument(call, bound))),
      );
    }
    if (operator === 'and' || operator === 'or' || operator === 'not') {
      const other = args.find((part) => !(part instanceof PredicateNode));
      if (other !== undefined) throw wrongArgument(call, 'a predicate', other);
      return new PredicateNode(operator, null, args as PredicateNode[]);
    }
    this.usesRegex ||= operator === 'regex' || operator === 'notRegex';
    return new PredicateNode(operator, itemArgument(call, args[0]));
  }
}
