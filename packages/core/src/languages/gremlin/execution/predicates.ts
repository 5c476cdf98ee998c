import { regexOf } from '../../../engine/functions/regex.js';
import { containsText } from '../../../engine/functions/text-search.js';
import { QueryError } from '../../../errors/query-error.js';
import { areEqual, compareItems, contains } from '../items/comparison.js';
import { isList, type Item, ItemSet } from '../items/item.js';
import { describeItem } from '../items/text.js';
import { typeTest } from '../items/types.js';
import type { PredicateNode } from '../tree/step.js';

export type ItemTest = (item: Item) => boolean;

type Comparison = (item: Item, operand: Item) => boolean;

const isWithin: Comparison = (item, operand) =>
  isList(operand) || operand instanceof ItemSet ? contains(operand, item) : areEqual(item, operand);

const onText =
  (test: (text: string, operand: string) => boolean): Comparison =>
  (item, operand) =>
    typeof item === 'string' && typeof operand === 'string' && test(item, operand);

const COMPARISONS: Readonly<Record<string, Comparison>> = {
  eq: areEqual,
  neq: (item, operand) => !areEqual(item, operand),
  lt: (item, operand) => compareItems(item, operand) < 0,
  lte: (item, operand) => compareItems(item, operand) <= 0,
  gt: (item, operand) => compareItems(item, operand) > 0,
  gte: (item, operand) => compareItems(item, operand) >= 0,
  within: isWithin,
  without: (item, operand) => !isWithin(item, operand),
  containing: onText(containsText),
  notContaining: onText((text, part) => !containsText(text, part)),
  startingWith: onText((text, part) => text.startsWith(part)),
  notStartingWith: onText((text, part) => !text.startsWith(part)),
  endingWith: onText((text, part) => text.endsWith(part)),
  notEndingWith: onText((text, part) => !text.endsWith(part)),
  regex: onText((text, pattern) => regexOf(pattern).matcher(text).find()),
  notRegex: onText((text, pattern) => !regexOf(pattern).matcher(text).find()),
  typeOf: (item, type) => requireTypeTest(type)(item),
};

function requireTypeTest(type: Item): ItemTest {
  const test = typeTest(type);
  if (!test)
    throw new QueryError('ArgumentError', `typeOf() takes the name of a type, not ${describeItem(type)}`);
  return test;
}

export function compilePredicate(test: PredicateNode): ItemTest {
  return compileWith(test, ({ operator, operand }): ItemTest => {
    if (operator === 'typeOf') return requireTypeTest(operand);
    const compare = COMPARISONS[operator];
    return (item) => compare(item, operand);
  });
}

/** Compiles a predicate whose operands are names. It tests a row: the item, and then what each name stands for. */
export function compileNamedPredicate(test: PredicateNode): {
  names: Item[];
  passes: (row: readonly Item[]) => boolean;
} {
  const names: Item[] = [];
  const passes = compileWith<readonly Item[]>(test, ({ operator, operand }) => {
    const compare = COMPARISONS[operator];
    const start = names.length + 1;
    const end = 1 + names.push(...(isList(operand) ? operand : [operand]));
    return (row) => compare(row[0], end === start + 1 ? row[start] : row.slice(start, end));
  });
  return { names, passes };
}

function compileWith<Input>(
  test: PredicateNode,
  leaf: (test: PredicateNode) => (input: Input) => boolean,
): (input: Input) => boolean {
  if (test.parts.length === 0) return leaf(test);
  const [first, second] = test.parts.map((part) => compileWith(part, leaf));
  if (test.operator === 'not') return (input) => !first(input);
  return test.operator === 'and'
    ? (input) => first(input) && second(input)
    : (input) => first(input) || second(input);
}
