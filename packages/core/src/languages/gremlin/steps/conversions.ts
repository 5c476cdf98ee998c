import { allocateText } from '../../../engine/functions/allocation.js';
import { refusing } from '../../../engine/functions/failures.js';
import { EdgewiseError } from '../../../errors/errors.js';
import { QueryError } from '../../../errors/query-error.js';
import { andThen } from '../../../runtime/maybe-promise.js';
import { fitsInteger, floatValue, integerValue, isInteger, toDouble } from '../../../values/numbers.js';
import { floorDivide, fromEpochNanos, toEpochNanos } from '../../../values/temporal/clock.js';
import { LocalDateTime } from '../../../values/temporal/local-date-time.js';
import { LocalDate } from '../../../values/temporal/local-date.js';
import { instantOf, inZone, ZonedDateTime } from '../../../values/temporal/zoned-date-time.js';
import type { Numeric } from '../../../values/value.js';
import { operand } from '../execution/by.js';
import type { TraversalCompiler } from '../execution/compiler.js';
import { wrongInput } from '../execution/elements.js';
import { mapping, mappingItems, type StepOperator } from '../execution/stage.js';
import { isNumber } from '../items/comparison.js';
import { isList, type Item, membersOf } from '../items/item.js';
import { describeItem, textOfItem } from '../items/text.js';
import { typeOfItem } from '../items/types.js';
import { parseDateTime } from '../syntax/vocabulary.js';
import { integerArgument, tokenArgument } from '../tree/arguments.js';
import { NO_ARGUMENTS, Param, token } from '../tree/signatures.js';
import type { Step } from '../tree/step.js';
import type { StepTable } from './descriptor.js';

const NANOS_PER_MILLI = 1_000_000n;
const SECONDS: Readonly<Record<string, bigint>> = { second: 1n, minute: 60n, hour: 3600n, day: 86_400n };

/** The names that Java has for the widths of an integer, and their bits. */
const WIDTHS = new Map<string, readonly [name: string, bits: number]>([
  ['BYTE', ['Byte', 8]],
  ['SHORT', ['Short', 16]],
  ['INT', ['Integer', 32]],
  ['LONG', ['Long', 64]],
  ['BIGINT', ['BigInteger', 64]],
]);
const FLOATS = ['FLOAT', 'DOUBLE', 'BIGDECIMAL'];

// The messages are worded as TinkerPop's are, because its scenarios and its users' code look for those words.
function unparsable(what: string, as: string): QueryError {
  return new QueryError('TypeError', `Can't parse ${what.slice(0, 200)} as ${as}.`);
}

function asBool(item: Item): boolean {
  if (typeof item === 'boolean') return item;
  if (isNumber(item)) return Boolean(toDouble(item));
  const word = typeof item === 'string' ? item.trim().toLowerCase() : undefined;
  if (word === 'true' || word === 'false') return word === 'true';
  throw unparsable(typeof item === 'string' ? item : describeItem(item), 'Boolean');
}

function epochNanos(date: ZonedDateTime): bigint {
  return toEpochNanos(instantOf(date));
}

function millisOf(nanos: bigint): Numeric {
  const millis = floorDivide(nanos, NANOS_PER_MILLI);
  if (!fitsInteger(millis))
    throw new QueryError('ArithmeticError', `${millis} milliseconds do not fit in 64 bits`);
  return integerValue(millis);
}

function numberOf(item: Item): Numeric {
  if (isNumber(item)) return item;
  if (item instanceof ZonedDateTime) return millisOf(epochNanos(item));
  if (typeof item !== 'string')
    throw unparsable(`type ${isList(item) ? 'ArrayList' : typeOfItem(item)}`, 'number');
  const text = item.trim();
  const [, sign, digits] = /^([+-]?)(\d{1,19}|0x[\da-f]{1,16})$/i.exec(text) ?? [];
  const integer = digits ? BigInt(digits) * (sign === '-' ? -1n : 1n) : undefined;
  if (integer !== undefined && fitsInteger(integer)) return integerValue(integer);
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text)) return floatValue(Number(text));
  throw unparsable(`string '${item}'`, 'number');
}

function narrowed(number: Numeric, name: string, bits: number): Numeric {
  const isFinite = Number.isFinite(toDouble(number));
  const whole = isInteger(number) ? BigInt(number) : isFinite && BigInt(Math.trunc(toDouble(number)));
  if (whole !== false && BigInt.asIntN(bits, whole) === whole) return integerValue(whole);
  const from = isInteger(number) ? 'Integer' : 'Double';
  throw new QueryError('ArithmeticError', `Can't convert number of type ${from} to ${name} due to overflow.`);
}

function asNumber(step: Step): StepOperator {
  const type = step.args.length > 0 ? tokenArgument(step, 'GType', step.args[0]).name : 'NUMBER';
  const width = WIDTHS.get(type);
  if (!width && !FLOATS.includes(type) && type !== 'NUMBER') {
    throw new QueryError('ArgumentError', `asNumber() requires a numeric type token, got ${type}`);
  }
  return mappingItems((item) => {
    if (item === null) return null;
    const number = numberOf(item);
    if (width) return narrowed(number, ...width);
    return type === 'NUMBER' ? number : floatValue(toDouble(number));
  });
}

/** A date or a date-time without a zone is taken to be in UTC. */
function asDate(item: Item): ZonedDateTime {
  if (item instanceof ZonedDateTime) return item;
  try {
    if (isNumber(item) && isInteger(item)) return inZone(fromEpochNanos(BigInt(item) * NANOS_PER_MILLI), 0);
    const isReadable = typeof item === 'string' || item instanceof LocalDate || item instanceof LocalDateTime;
    if (isReadable) return parseDateTime(item.toString());
  } catch (error) {
    if (!(error instanceof EdgewiseError)) throw error;
  }
  throw unparsable(describeItem(item), 'a date and time');
}

function dateOf(step: Step, item: Item): ZonedDateTime {
  if (item instanceof ZonedDateTime || item instanceof LocalDate || item instanceof LocalDateTime)
    return asDate(item);
  throw wrongInput(step.name, 'dates', item);
}

function dateAdd(step: Step): StepOperator {
  const unit = tokenArgument(step, 'DT', step.args[0]).name;
  const nanos = BigInt(integerArgument(step, step.args[1])) * SECONDS[unit] * 1000n * NANOS_PER_MILLI;
  return mappingItems((item) => {
    const date = dateOf(step, item);
    const later = (): Item =>
      inZone(fromEpochNanos(epochNanos(date) + nanos), date.timeZone ?? date.offsetSeconds);
    return refusing('ArithmeticError', () => `dateAdd() on ${date.toString()}`, later);
  });
}

/** In milliseconds. A null stands for the start of 1970. */
function dateDiff(step: Step, compiler: TraversalCompiler): StepOperator {
  const othersOf = operand(step, compiler, step.args[0]);
  return mapping((batch, frame) =>
    andThen(othersOf(batch, frame), (others) =>
      others.map((other = null, i) => {
        const start = other === null ? 0n : epochNanos(dateOf(step, other));
        return millisOf(epochNanos(dateOf(step, batch[i].item)) - start);
      }),
    ),
  );
}

function asString(step: Step, { run }: TraversalCompiler): StepOperator {
  const one = (item: Item): string => {
    if (item === null) throw unparsable('null', 'String');
    const text = textOfItem(item);
    allocateText(run, text.length);
    return text;
  };
  return mappingItems((item) => (step.isLocal ? membersOf(item)?.map(one) : undefined) ?? one(item));
}

export const CONVERSION_STEPS = {
  asBool: { signatures: NO_ARGUMENTS, compile: () => mappingItems(asBool) },
  asDate: { signatures: NO_ARGUMENTS, compile: () => mappingItems(asDate) },
  asString: { signatures: NO_ARGUMENTS, takesScope: true, compile: asString },
  asNumber: { signatures: [[], [token('GType')]], compile: asNumber },
  dateAdd: { signatures: [[token('DT'), Param.integer]], compile: dateAdd },
  dateDiff: { signatures: [[Param.operand]], compile: dateDiff },
} satisfies Partial<StepTable>;
