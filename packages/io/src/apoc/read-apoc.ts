import { type CoordinateSystem, Point } from '@edgewise/core';
import { isNumeric, toDouble, type Value } from '@edgewise/core/internal';
import { expected } from '../elements/element.js';
import { asId, asLabels, asObject, asOptionalObject, isArray, isObject, mapValues } from '../json/fields.js';
import type { ItemReader } from '../json/prepare-json.js';

/** Reads a node or a relationship of `apoc.export.json`. */
export const readApoc: ItemReader = ({ value, line }) => {
  const item = asObject(value, 'a node or a relationship');
  const properties = mapValues(asOptionalObject(item.get('properties'), 'the properties'), withPoints);
  const type = item.get('type');
  if (type === 'node') {
    const id = asId(item.get('id'), 'the id of the node');
    return [{ kind: 'vertex', line, id, labels: asLabels(item.get('labels')), properties }];
  }
  if (type !== 'relationship') throw expected('the type "node" or "relationship"', type);
  const [source, target] = ['start', 'end'].map((end) =>
    asId(asObject(item.get(end), `the ${end} node`).get('id'), `the id of the ${end} node`),
  );
  const [label] = asLabels(item.get('label'));
  return [{ kind: 'edge', line, id: item.get('id') ?? null, label, source, target, properties }];
};

const POINT_FIELDS = new Set(['crs', 'x', 'y', 'z', 'longitude', 'latitude', 'height']);

/** A point is an object that names its coordinate system. */
function withPoints(value: Value): Value {
  if (isArray(value)) return value.map(withPoints);
  if (!isObject(value) || ![...value.keys()].every((key) => POINT_FIELDS.has(key))) return value;
  const crs = value.get('crs');
  if (typeof crs !== 'string' || !/^(?:wgs-84|cartesian)(?:-3d)?$/.test(crs)) return value;
  const coordinate = (name: string, alias: string): number | undefined => {
    const found = value.get(name) ?? value.get(alias) ?? null;
    return isNumeric(found) ? toDouble(found) : undefined;
  };
  const [x, y] = [coordinate('x', 'longitude'), coordinate('y', 'latitude')];
  if (x === undefined || y === undefined) return value;
  return new Point(crs as CoordinateSystem, x, y, coordinate('z', 'height'));
}
