import { floatValue, isInteger, toDouble } from '../../values/numbers.js';
import { decimalRatio, scaleByTens, splitRatio } from '../../values/ratio.js';
import type { Numeric, Value } from '../../values/value.js';
import type { ScalarFunction } from './definition.js';
import { badArgument, checkedInteger } from './failures.js';
import { BOOLEAN, FLOAT, INTEGER, NUMBER, scalar, STRING } from './signatures.js';

const FLOAT_FUNCTIONS: Record<string, (value: number) => number> = {
  ceil: Math.ceil,
  ceiling: Math.ceil,
  floor: Math.floor,
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: Math.log,
  ln: Math.log,
  log10: Math.log10,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  cot: (angle) => 1 / Math.tan(angle),
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  haversin: (angle) => (1 - Math.cos(angle)) / 2,
  degrees: (angle) => angle * (180 / Math.PI),
  radians: (angle) => angle * (Math.PI / 180),
};

interface Cut {
  readonly negative: boolean;
  /** Positive if more than half a unit was cut off, and zero if just half. */
  readonly pastHalf: bigint;
  /** The last digit that is kept is odd. */
  readonly odd: boolean;
}

/** For each mode, whether a number that had digits cut off moves away from zero. */
const ROUNDING_MODES = new Map<string, (cut: Cut) => boolean>([
  ['UP', () => true],
  ['DOWN', () => false],
  ['CEILING', ({ negative }) => !negative],
  ['FLOOR', ({ negative }) => negative],
  ['HALF_UP', ({ pastHalf }) => pastHalf >= 0n],
  ['HALF_DOWN', ({ pastHalf }) => pastHalf > 0n],
  ['HALF_EVEN', ({ pastHalf, odd }) => pastHalf > 0n || (pastHalf === 0n && odd)],
]);

/** No double has a digit this far from the point. */
const MAX_PRECISION = 400;

/** Rounds the decimal digits that a float prints, so that 1.005 goes up to 1.01. */
function round([number, precision = 0, mode]: [Numeric, (number | bigint)?, string?]): Value {
  const value = toDouble(number);
  if (precision === 0 && mode === undefined) return floatValue(Math.round(value) + 0);
  const movesAway = ROUNDING_MODES.get(mode?.toUpperCase() ?? 'HALF_UP');
  if (!movesAway)
    throw badArgument('round', `one of the modes ${[...ROUNDING_MODES.keys()].join(', ')}`, mode ?? null);
  if (!Number.isFinite(value)) return value;

  const places = Math.max(-MAX_PRECISION, Math.min(MAX_PRECISION, Number(precision)));
  const [kept, rest] = splitRatio(scaleByTens(decimalRatio(Math.abs(value)), places));
  const cut = {
    negative: value < 0,
    pastHalf: 2n * rest.numerator - rest.denominator,
    odd: kept % 2n === 1n,
  };
  const digits = rest.numerator !== 0n && movesAway(cut) ? kept + 1n : kept;
  return floatValue(Number(`${cut.negative ? -digits : digits}e${-places}`));
}

function abs([value]: [Numeric]): Value {
  if (typeof value === 'bigint') return checkedInteger(value < 0n ? -value : value, () => `abs(${value})`);
  const size = Math.abs(toDouble(value));
  return isInteger(value) ? size : floatValue(size);
}

export const MATHS_FUNCTIONS: readonly ScalarFunction[] = [
  ...Object.entries(FLOAT_FUNCTIONS).map(([name, compute]) =>
    scalar<[Numeric]>(name, [NUMBER], FLOAT, ([value]) => floatValue(compute(toDouble(value)))),
  ),
  scalar<[Numeric, Numeric]>('atan2', [NUMBER, NUMBER], FLOAT, ([y, x]) =>
    floatValue(Math.atan2(toDouble(y), toDouble(x))),
  ),
  scalar('abs', [NUMBER], NUMBER, abs),
  scalar<[Numeric]>('sign', [NUMBER], INTEGER, ([value]) => Math.sign(toDouble(value)) || 0),
  scalar('round', [NUMBER, INTEGER, STRING], FLOAT, round, { required: 1 }),
  scalar('isNaN', [NUMBER], BOOLEAN, ([value]) => Number.isNaN(value)),
  scalar('e', [], FLOAT, () => Math.E),
  scalar('pi', [], FLOAT, () => Math.PI),
  scalar('rand', [], FLOAT, () => floatValue(Math.random()), { volatile: true }),
];
