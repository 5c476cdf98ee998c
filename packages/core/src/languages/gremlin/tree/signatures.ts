// What arguments a call takes, and the check of a call against that.
import { QueryError } from '../../../errors/query-error.js';
import { toDouble } from '../../../values/numbers.js';
import { isNumber } from '../items/comparison.js';
import { isItem, isToken, wrongArgument } from './arguments.js';
import { type Argument, Child, PredicateNode } from './step.js';

export interface Parameter {
  /** What it takes, in the words of an error message. */
  readonly expected: readonly string[];
  readonly accepts: (given: Argument) => boolean;
  /** Whether it takes all remaining arguments, of which there may be none. */
  readonly isRest: boolean;
}

export type Signature = readonly Parameter[];

/** The overloads of a call. There is at least one. */
export type Signatures = readonly [Signature, ...Signature[]];

export function parameter(expected: string, accepts: (given: Argument) => boolean): Parameter {
  return { expected: [expected], accepts, isRest: false };
}

export function token(group: string): Parameter {
  return parameter(`a token of ${group}`, (given) => isToken(given, group));
}

export function either(first: Parameter, second: Parameter): Parameter {
  return {
    expected: [...first.expected, ...second.expected],
    accepts: (given) => first.accepts(given) || second.accepts(given),
    isRest: false,
  };
}

export function orNull({ expected, accepts }: Parameter): Parameter {
  return { expected, accepts: (given) => given === null || accepts(given), isRest: false };
}

export function rest({ expected, accepts }: Parameter): Parameter {
  return { expected, accepts, isRest: true };
}

const value = parameter('a value', isItem);
const string = parameter('a string', (given) => typeof given === 'string');
const traversal = parameter('a traversal', (given) => given instanceof Child);
const predicate = parameter('a predicate', (given) => given instanceof PredicateNode);
const key = either(
  parameter('a key', string.accepts),
  parameter('a token', (given) => isToken(given, 'T') || isToken(given, 'Column')),
);

/** The parameters that several calls have. */
export const Param = {
  value,
  string,
  traversal,
  predicate,
  boolean: either(
    parameter('true', (given) => given === true),
    parameter('false', (given) => given === false),
  ),
  number: parameter('a number', (given) => isItem(given) && isNumber(given)),
  integer: parameter(
    'an integer',
    (given) => isItem(given) && isNumber(given) && Number.isInteger(toDouble(given)),
  ),
  /** Any number of labels or keys. A null is the name of nothing. */
  names: rest(orNull(string)),
  /** A property key, or a token of `T` or `Column`. */
  key,
  /** What picks something out of a traverser, as in `by()`. */
  selector: either(key, traversal),
  /** A value, or a traversal whose first result is the value. */
  operand: either(value, traversal),
  /** A predicate, or a value that stands for the test of being equal to it. */
  test: either(value, predicate),
  /** A predicate, or a traversal that must have a result. */
  condition: either(predicate, traversal),
  anything: either(either(value, predicate), traversal),
} as const;

export const NO_ARGUMENTS: Signatures = [[]];

/** Refuses arguments that fit no signature. */
export function checkArguments(name: string, signatures: Signatures, args: readonly Argument[]): void {
  for (const signature of signatures) {
    if (takesCount(signature, args.length) && countAccepted(signature, args) === args.length) return;
  }
  throw wrongCount(name, signatures, args.length) ?? wrongKind(name, signatures, args);
}

function hasRest(signature: Signature): boolean {
  return signature.length > 0 && signature[signature.length - 1].isRest;
}

function takesCount(signature: Signature, count: number): boolean {
  return hasRest(signature) ? count >= signature.length - 1 : count === signature.length;
}

function parameterAt(signature: Signature, position: number): Parameter | undefined {
  if (position < signature.length) return signature[position];
  return hasRest(signature) ? signature[signature.length - 1] : undefined;
}

/** How many arguments fit, from the first on. */
function countAccepted(signature: Signature, args: readonly Argument[]): number {
  let count = 0;
  while (count < args.length && parameterAt(signature, count)?.accepts(args[count])) count++;
  return count;
}

function wrongCount(name: string, signatures: Signatures, count: number): QueryError | undefined {
  const least = Math.min(...signatures.map((signature) => signature.length - Number(hasRest(signature))));
  const most = Math.max(...signatures.map((signature) => (hasRest(signature) ? Infinity : signature.length)));
  if (count >= least && count <= most) return undefined;
  const range = most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  const noun = (most === Infinity ? least : most) === 1 ? 'argument' : 'arguments';
  return new QueryError(
    'SyntaxError',
    `${name}() takes ${least === most ? least : range} ${noun}, not ${count}`,
  );
}

/** Says what the signatures that come closest want in place of the first argument that they refuse. */
function wrongKind(name: string, signatures: Signatures, args: readonly Argument[]): QueryError {
  const ofThatCount = signatures.filter((signature) => takesCount(signature, args.length));
  const candidates = ofThatCount.length > 0 ? ofThatCount : signatures;
  const position = Math.max(...candidates.map((signature) => countAccepted(signature, args)));
  const closest = candidates.filter((signature) => countAccepted(signature, args) === position);
  const expected = [
    ...new Set(closest.flatMap((signature) => parameterAt(signature, position)?.expected ?? [])),
  ];
  const last = expected.pop() ?? 'no further argument';
  const choices = expected.length > 0 ? `${expected.join(', ')} or ${last}` : last;
  return wrongArgument({ name }, choices, args.at(position));
}
