// Reads one argument of a step, a modulator or a strategy as a certain type, and refuses any other.
import { QueryError } from '../../../errors/query-error.js';
import { toDouble } from '../../../values/numbers.js';
import { Token } from '../builder/tokens.js';
import { isNumber } from '../items/comparison.js';
import { isElement, type Item, membersOf } from '../items/item.js';
import { describeItem } from '../items/text.js';
import { type Argument, Child, PredicateNode, type Steps } from './step.js';

interface Named {
  readonly name: string;
}

type Given = Argument | undefined;

export function isItem(argument: Given): argument is Item {
  return argument !== undefined && !(argument instanceof Child || argument instanceof PredicateNode);
}

export function isToken(argument: Given, group: string): argument is Token {
  return argument instanceof Token && argument.group === group;
}

export function wrongArgument({ name }: Named, expected: string, given: Given): QueryError {
  const other = given instanceof Child ? 'a traversal' : given ? 'a predicate' : 'nothing';
  const found = isItem(given) ? describeItem(given) : other;
  return new QueryError('ArgumentError', `${name}() takes ${expected}, not ${found}`);
}

export function invalidTraversal(message: string): QueryError {
  return new QueryError('SemanticError', message);
}

export function itemArgument(step: Named, given: Given): Item {
  if (!isItem(given)) throw wrongArgument(step, 'a value', given);
  return given;
}

export function stringArgument(step: Named, given: Given): string {
  if (typeof given !== 'string') throw wrongArgument(step, 'a string', given);
  return given;
}

/** Labels or keys. A null is the name of nothing. */
export function namesArgument(step: Named, given: readonly Argument[]): string[] {
  const names: string[] = [];
  for (const name of given) if (name !== null) names.push(stringArgument(step, name));
  return names;
}

export function numberArgument(step: Named, given: Given): number {
  if (!isItem(given) || !isNumber(given)) throw wrongArgument(step, 'a number', given);
  return toDouble(given);
}

export function integerArgument(step: Named, given: Given): number {
  const number = numberArgument(step, given);
  if (!Number.isInteger(number)) throw wrongArgument(step, 'an integer', given);
  return number;
}

export function tokenArgument(step: Named, group: string, given: Given): Token {
  if (!isToken(given, group)) throw wrongArgument(step, `a token of ${group}`, given);
  return given;
}

export function childArgument(step: Named, given: Given): Steps {
  if (!(given instanceof Child)) throw wrongArgument(step, 'a traversal', given);
  return given.steps;
}

/** A predicate, or a value that stands for the test of being equal to it. */
export function predicateArgument(step: Named, given: Given): PredicateNode {
  if (given instanceof PredicateNode) return given;
  if (!isItem(given)) throw wrongArgument(step, 'a value or a predicate', given);
  return new PredicateNode('eq', given);
}

/** The id that a number, a string of digits or an element stands for. */
export function idOf(item: Item): number | undefined {
  if (isElement(item)) return item.id;
  const id = isNumber(item) || (typeof item === 'string' && /^\d+$/.test(item)) ? Number(item) : -1;
  return Number.isSafeInteger(id) && id >= 0 ? id + 0 : undefined;
}

/** Values that may also come in collections. */
export function spreadArgument(step: Named, given: readonly Argument[]): Item[] {
  return given.flatMap((argument) => {
    const item = itemArgument(step, argument);
    return membersOf(item) ?? [item];
  });
}
