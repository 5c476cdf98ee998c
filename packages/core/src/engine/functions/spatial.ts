import { invalidArgument } from '../../errors/errors.js';
import { floatValue, isNumeric, toDouble } from '../../values/numbers.js';
import { type CoordinateSystem, isGeographic, Point, SRIDS } from '../../values/point.js';
import { type Fields, integerField, readFields, wrongField } from '../../values/temporal/fields.js';
import type { Value, ValueMap } from '../../values/value.js';
import type { ScalarFunction } from './definition.js';
import { withArgumentErrors } from './failures.js';
import { BOOLEAN, FLOAT, MAP, scalar } from './signatures.js';

const POINT = ['point'] as const;
const FIELDS = ['x', 'y', 'z', 'longitude', 'latitude', 'height', 'crs', 'srid'] as const;

type PointFields = Fields<(typeof FIELDS)[number]>;

/** In metres, at the equator, as Neo4j rounds it: distances agree with those computed there. */
const EARTH_RADIUS = 6_378_140;
const RADIANS_PER_DEGREE = Math.PI / 180;

function point([map]: [ValueMap]): Value {
  const fields = readFields(map, FIELDS);
  if ([...fields.values()].includes(null)) return null;
  const geographic = fields.has('longitude') || fields.has('latitude');
  const x = coordinate(fields, geographic ? 'longitude' : 'x');
  const y = coordinate(fields, geographic ? 'latitude' : 'y');
  const z = coordinate(fields, 'z') ?? coordinate(fields, 'height');
  const mixed =
    (geographic && (fields.has('x') || fields.has('y'))) || (fields.has('z') && fields.has('height'));
  if (x === undefined || y === undefined || mixed) {
    throw invalidArgument(
      'A point takes either x, y and perhaps z, or longitude, latitude and perhaps height',
    );
  }
  const usual = `${geographic ? 'wgs-84' : 'cartesian'}${z === undefined ? '' : '-3d'}` as const;
  const result = new Point(statedSystem(fields) ?? usual, x, y, z);
  if (geographic && !isGeographic(result)) throw invalidArgument(`A ${result.crs} point has no longitude`);
  return result;
}

function coordinate(fields: PointFields, name: (typeof FIELDS)[number]): number | undefined {
  const value = fields.get(name);
  if (value === undefined) return undefined;
  if (!isNumeric(value)) throw wrongField(name, 'a number', value);
  return toDouble(value);
}

function statedSystem(fields: PointFields): CoordinateSystem | undefined {
  const crs = fields.get('crs');
  if (crs !== undefined && typeof crs !== 'string') throw wrongField('crs', 'a string', crs);
  const named = crs?.toLowerCase() as CoordinateSystem | undefined;
  const srid = integerField(fields, 'srid');
  if (srid === undefined) return named;
  const numbered = [...SRIDS.keys()].find((system) => SRIDS.get(system) === srid);
  if (!numbered) throw wrongField('srid', `one of ${[...SRIDS.values()].join(', ')}`, srid);
  if (named !== undefined && named !== numbered)
    throw invalidArgument(`The srid ${srid} is not that of ${named}`);
  return numbered;
}

/** On the Earth, it follows a great circle at the mean height of the two points. */
function distance([from, to]: [Point, Point]): Value {
  if (from.srid !== to.srid) return null;
  const rise = (to.z ?? 0) - (from.z ?? 0);
  if (!isGeographic(from)) return floatValue(Math.hypot(to.x - from.x, to.y - from.y, rise));
  const haversine = (degrees: number): number => Math.sin((degrees * RADIANS_PER_DEGREE) / 2) ** 2;
  const narrowing = Math.cos(from.y * RADIANS_PER_DEGREE) * Math.cos(to.y * RADIANS_PER_DEGREE);
  const share = Math.min(1, haversine(to.y - from.y) + narrowing * haversine(to.x - from.x));
  const angle = 2 * Math.atan2(Math.sqrt(share), Math.sqrt(1 - share));
  return floatValue(Math.hypot(angle * (EARTH_RADIUS + (from.z ?? 0) + rise / 2), rise));
}

/** A geographic box whose west side is east of its east side crosses the 180th meridian. */
function withinBox([place, lower, upper]: [Point, Point, Point]): Value {
  if (place.srid !== lower.srid || place.srid !== upper.srid) return null;
  const within = (axis: 'x' | 'y' | 'z'): boolean =>
    (lower[axis] ?? 0) <= (place[axis] ?? 0) && (place[axis] ?? 0) <= (upper[axis] ?? 0);
  const wraps = isGeographic(place) && lower.x > upper.x;
  return (wraps ? place.x >= lower.x || place.x <= upper.x : within('x')) && within('y') && within('z');
}

export const SPATIAL_FUNCTIONS: readonly ScalarFunction[] = [
  withArgumentErrors(scalar('point', [MAP], POINT, point)),
  scalar('point.distance', [POINT, POINT], FLOAT, distance),
  scalar('point.withinBBox', [POINT, POINT, POINT], BOOLEAN, withinBox),
];
