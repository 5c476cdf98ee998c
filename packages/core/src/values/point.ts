import { brand } from '../errors/brand.js';
import { invalidArgument } from '../errors/errors.js';
import { formatFloat } from './float.js';
import { describeInput } from './describe-input.js';
import { SORT_KEY, Structured } from './structured.js';
import { TYPE } from './value.js';

/** The name of a coordinate reference system. */
export type CoordinateSystem = 'cartesian' | 'cartesian-3d' | 'wgs-84' | 'wgs-84-3d';

export const SRIDS: ReadonlyMap<CoordinateSystem, number> = new Map([
  ['wgs-84', 4326],
  ['wgs-84-3d', 4979],
  ['cartesian', 7203],
  ['cartesian-3d', 9157],
]);

const NUMBER = String.raw`(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)`;
const POINT = new RegExp(
  String.raw`^point\(\{x: ?${NUMBER}, ?y: ?${NUMBER}(?:, ?z: ?${NUMBER})?, ?crs: ?'([\w-]+)'\}\)$`,
);

/**
 * A place in a plane, in space or on the Earth: what `point()` gives.
 *
 * @example
 * ```ts
 * await db.addVertex('City', { location: new Point('wgs-84', 12.57, 55.68) }); // longitude, latitude
 * ```
 */
export class Point extends Structured {
  static {
    brand(this, 'Point');
  }

  /** Its coordinate reference system. */
  readonly crs: CoordinateSystem;
  /** The number of that system: 7203 or 9157 if it is cartesian, 4326 or 4979 if it is WGS-84. */
  readonly srid: number;
  /** Its first coordinate, or its longitude in degrees, from -180 to 180. */
  readonly x: number;
  /** Its second coordinate, or its latitude in degrees, from -90 to 90. */
  readonly y: number;
  /** In three dimensions, its third coordinate, or its height in metres. */
  readonly z: number | undefined;

  /** A longitude beyond ±180 is wrapped around. */
  constructor(crs: CoordinateSystem, x: number, y: number, z?: number) {
    super();
    const srid = SRIDS.get(crs);
    if (srid === undefined) {
      throw invalidArgument(
        `The crs must be one of ${[...SRIDS.keys()].join(', ')}, not ${describeInput(crs)}`,
      );
    }
    if (crs.endsWith('3d') !== (z !== undefined)) {
      throw invalidArgument(`A ${crs} point has ${z === undefined ? 'three' : 'two'} coordinates`);
    }
    this.crs = crs;
    this.srid = srid;
    this.x = isGeographic(this) ? wrapLongitude(coordinate(x)) : coordinate(x);
    this.y = coordinate(y);
    this.z = z === undefined ? undefined : coordinate(z);
    if (isGeographic(this) && Math.abs(y) > 90)
      throw invalidArgument(`A latitude must be from -90 to 90, not ${y}`);
    Object.freeze(this);
  }

  /** Reads what {@link toString} writes. */
  static parse(text: string): Point {
    const match = POINT.exec(text);
    if (!match) {
      throw invalidArgument(
        `Expected text such as point({x: 1.0, y: 2.0, crs: 'cartesian'}), not ${describeInput(text)}`,
      );
    }
    const [, x, y, z, crs] = match;
    return new Point(crs as CoordinateSystem, Number(x), Number(y), z ? Number(z) : undefined);
  }

  /** @hidden */
  get [TYPE](): 'point' {
    return 'point';
  }

  /** @hidden */
  [SORT_KEY](): readonly number[] {
    return [this.srid, this.x, this.y, this.z ?? 0];
  }

  /** The openCypher form, such as `point({x: 1.0, y: 2.0, crs: 'cartesian'})`. */
  toString(): string {
    const z = this.z === undefined ? '' : `, z: ${formatFloat(this.z)}`;
    return `point({x: ${formatFloat(this.x)}, y: ${formatFloat(this.y)}${z}, crs: '${this.crs}'})`;
  }
}

export function isGeographic({ crs }: Point): boolean {
  return crs.startsWith('wgs-84');
}

function coordinate(value: number): number {
  if (Number.isFinite(value)) return value + 0;
  throw invalidArgument(`A coordinate must be a finite number, not ${describeInput(value)}`);
}

function wrapLongitude(degrees: number): number {
  const rest = (degrees % 360) + 0;
  return Math.abs(rest) > 180 ? rest - Math.sign(rest) * 360 : rest;
}
