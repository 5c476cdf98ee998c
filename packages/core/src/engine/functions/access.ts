import { QueryError } from '../../errors/query-error.js';
import { describeValue, showValue } from '../../values/describe.js';
import { floatValue, isInteger } from '../../values/numbers.js';
import { isGeographic, Point } from '../../values/point.js';
import { temporalComponent } from '../../values/temporal/components.js';
import { Duration } from '../../values/temporal/duration.js';
import { isTemporal } from '../../values/temporal/temporal.js';
import { isList, isMap, type Value, type ValueList } from '../../values/value.js';
import { checkedInteger } from './failures.js';

const third = ({ z }: Point): Value | undefined => (z === undefined ? undefined : floatValue(z));

const POINT_COMPONENTS = new Map<string, (point: Point) => Value | undefined>([
  ['x', (point) => floatValue(point.x)],
  ['y', (point) => floatValue(point.y)],
  ['z', third],
  ['longitude', (point) => (isGeographic(point) ? floatValue(point.x) : undefined)],
  ['latitude', (point) => (isGeographic(point) ? floatValue(point.y) : undefined)],
  ['height', (point) => (isGeographic(point) ? third(point) : undefined)],
  ['crs', (point) => point.crs],
  ['srid', (point) => point.srid],
]);

/** `subject.key`, for anything but a vertex or an edge. */
export function memberOf(subject: Value, key: string): Value {
  if (isMap(subject)) return subject.get(key) ?? null;
  if (subject === null) return null;
  const component = componentOf(subject, key);
  if (component !== undefined) return component;
  throw new QueryError('TypeError', `Cannot read ${showValue(key)} from ${describeValue(subject)}`);
}

function componentOf(subject: Value, key: string): Value | undefined {
  if (subject instanceof Point) return POINT_COMPONENTS.get(key.toLowerCase())?.(subject);
  if (!isTemporal(subject) && !(subject instanceof Duration)) return undefined;
  const component = temporalComponent(subject, key);
  if (typeof component !== 'bigint') return component;
  return checkedInteger(component, () => `reading the ${key} of ${showValue(subject)}`);
}

/** `subject[index]`, for anything but a vertex or an edge. A negative index counts from the end. */
export function subscript(subject: Value, index: Value): Value {
  if (subject === null || index === null) return null;
  if (isList(subject)) return subject.at(positionOf(index)) ?? null;
  if (subject instanceof Float32Array) {
    const item = subject.at(positionOf(index));
    return item === undefined ? null : floatValue(item);
  }
  if (typeof index === 'string') return memberOf(subject, index);
  throw new QueryError('TypeError', `Cannot index ${describeValue(subject)} with ${describeValue(index)}`);
}

/** `list[from..to]`. A bound that is left out is undefined. */
export function slice(list: Value, from: Value | undefined, to: Value | undefined): Value {
  if (list === null || from === null || to === null) return null;
  if (!isList(list) && !(list instanceof Float32Array)) {
    throw new QueryError('TypeError', `Only a list can be sliced, not ${describeValue(list)}`);
  }
  return list.slice(from === undefined ? 0 : positionOf(from), to === undefined ? undefined : positionOf(to));
}

/** The items of a list or a vector, and undefined for anything else. */
export function itemsOf(value: ValueList | Float32Array): ValueList;
export function itemsOf(value: Value): ValueList | undefined;
export function itemsOf(value: Value): ValueList | undefined {
  if (isList(value)) return value;
  return value instanceof Float32Array ? Array.from(value, floatValue) : undefined;
}

function positionOf(index: Value): number {
  if (isInteger(index)) return Number(index);
  throw new QueryError('TypeError', `A position in a list must be an integer, not ${describeValue(index)}`);
}
