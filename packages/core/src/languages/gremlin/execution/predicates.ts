import { matches } from '../../../engine/functions/regex.js';
import { containsText } from '../../../engine/functions/text-search.js';
import { QueryError } from '../../../errors/query-error.js';
import type { WorkMeter } from '../../../values/work-meter.js';
import { areEqual, compareItems, contains } from '../items/comparison.js';
import { isList, type Item, ItemSet } from '../items/item.js';
import { describeItem } from '../items/text.js';
import { typeTest } from '../items/types.js';
import { weightOf } from '../items/weight.js';
import type { PredicateNode } from '../tree/step.js';

export type ItemTest = (item: Item) => boolean;

type Comparison = (item: Item, operand: Item, meter: WorkMeter) => boolean;

const isWithin = (item: Item, operand: Item): boolean =>
  isList(operand) || operand instanceof ItemSet ? contains(operand, item) : areEqual(item, operand);

const onText =
  (test: (text: string, operand: string, meter: WorkMeter) => boolean): Comparison =>
  (item, operand, meter) => {
    if (typeof item !== 'string' || typeof operand !== 'string') return false;
    meter.spend(item.length);
    return test(item, operand, meter);
  };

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
  regex: onText((text, pattern, meter) => matches(text, pattern, 'part', meter)),
  notRegex: onText((text, pattern, meter) => !matches(text, pattern, 'part', meter)),
  typeOf: (item, type) => requireTypeTest(type)(item),
};

function requireTypeTest(type: Item): ItemTest {
  const test = typeTest(type);
  if (!test)
    throw new QueryError('ArgumentError', `typeOf() takes the name of a type, not ${describeItem(type)}`);
  return test;
}

export function compilePredicate(test: PredicateNode, meter: WorkMeter): ItemTest {
  return compileWith(test, ({ operator, operand }): ItemTest => {
    if (operator === 'typeOf') return requireTypeTest(operand);
    const compare = COMPARISONS[operator];
    // A long list is searched through a set of its keys. Any other operand is gone through each time.
    const weight = operator === 'within' || operator === 'without' ? 0 : weightOf(operand);
    return (item) => {
      if (weight > 0) meter.spend(weight);
      return compare(item, operand, meter);
    };
  });
}

/** Compiles a predicate whose operands are names. It tests a row: the item, and then what each name stands for. */
export function compileNamedPredicate(
  test: PredicateNode,
  meter: WorkMeter,
): {
  names: Item[];
  passes: (row: readonly Item[]) => boolean;
} {
  const names: Item[] = [];
  const passes = compileWith<readonly Item[]>(test, ({ operator, operand }) => {
    const compare = COMPARISONS[operator];
    const start = names.length + 1;
    const end = 1 + names.push(...(isList(operand) ? operand : [operand]));
    return (row) => {
      const other = end === start + 1 ? row[start] : row.slice(start, end);
      meter.spend(weightOf(row[0]) + weightOf(other));
      return compare(row[0], other, meter);
    };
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
