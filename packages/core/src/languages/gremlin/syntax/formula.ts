import { LimitError } from '../../../errors/errors.js';
import { QueryError } from '../../../errors/query-error.js';
import { showName } from '../../../errors/suggest.js';
import type { WorkMeter } from '../../../values/work-meter.js';

/** Computes from the values of the variables, in the order of {@link Formula.variables}. */
type Compute = (values: readonly number[]) => number;

/** The expression of a `math()` step. */
export interface Formula {
  /** In the order in which they first appear. */
  readonly variables: readonly string[];
  readonly compute: Compute;
}

const {
  abs,
  acos,
  asin,
  atan,
  cbrt,
  ceil,
  cos,
  cosh,
  exp,
  floor,
  log,
  log10,
  log2,
  sin,
  sinh,
  sqrt,
  tan,
  tanh,
} = Math;
const FUNCTIONS = new Map<string, (value: number) => number>([
  ...Object.entries({ abs, acos, asin, atan, cbrt, ceil, cos, cosh, exp, floor, log, log10, log2 }),
  ...Object.entries({ sin, sinh, sqrt, tan, tanh, signum: Math.sign }),
]);
const CONSTANTS = new Map([['pi', Math.PI]]);

type Operation = (left: number, right: number) => number;

const OPERATORS = new Map<string, readonly [precedence: number, apply: Operation]>([
  ['+', [1, (left, right) => left + right]],
  ['-', [1, (left, right) => left - right]],
  ['*', [2, (left, right) => left * right]],
  ['/', [2, (left, right) => left / right]],
  ['%', [2, (left, right) => left % right]],
  ['^', [3, (left, right) => left ** right]],
]);
const POWER = 3;

const WORD = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[\p{ID_Start}_]\p{ID_Continue}*|\S/gu;

export function parseFormula(text: string, maxDepth: number, meter: WorkMeter): Formula {
  const words = (text.match(WORD) ?? []).reverse();
  const positions = new Map<string, number>();
  const failure = (word: string | undefined): QueryError =>
    new QueryError(
      'SyntaxError',
      `The expression of math() has an unexpected ${word === undefined ? 'end' : showName(word)}`,
    );

  function expression(least: number, depth: number): Compute {
    if (depth > maxDepth) throw new LimitError('TOO_DEEP', 'The expression of math() is nested too deeply');
    const first = term(depth);
    // A loop, so that a long chain takes no more stack than a short one.
    const links: { readonly apply: Operation; readonly right: Compute }[] = [];
    for (let next; (next = OPERATORS.get(words.at(-1) ?? '')) && next[0] >= least;) {
      words.pop();
      const [precedence, apply] = next;
      const right = expression(precedence === POWER ? POWER : precedence + 1, depth + 1);
      links.push({ apply, right });
    }
    if (links.length === 0) return first;
    return (values) => {
      meter.spend(links.length);
      let result = first(values);
      for (const { apply, right } of links) result = apply(result, right(values));
      return result;
    };
  }

  function term(depth: number): Compute {
    meter.spend(1);
    const word = words.pop();
    if (word === undefined) throw failure(word);
    if (word === '(') {
      const inner = expression(1, depth + 1);
      const closing = words.pop();
      if (closing !== ')') throw failure(closing);
      return inner;
    }
    const isSign = word === '-' || word === '+';
    const apply = isSign ? (value: number) => (word === '-' ? -value : value) : FUNCTIONS.get(word);
    if (apply) {
      const inner = expression(isSign ? POWER : Infinity, depth + 1);
      return (values) => apply(inner(values));
    }
    const constant = /^\.?\d/.test(word) ? Number(word) : CONSTANTS.get(word);
    if (constant !== undefined) return () => constant;
    if (!/^[\p{ID_Start}_]/u.test(word)) throw failure(word);
    const position = positions.get(word) ?? positions.size;
    positions.set(word, position);
    return (values) => values[position];
  }

  const compute = expression(1, 0);
  if (words.length > 0) throw failure(words.pop());
  return { variables: [...positions.keys()], compute };
}
