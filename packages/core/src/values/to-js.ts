import type { Edge, Properties, PropertyValue, Vertex } from './elements.js';
import { Path } from './elements.js';
import type { Float } from './float.js';
import type { IntegerMode } from './from-js.js';
import type { PropertyRecord } from './property-record.js';
import type { EdgeRef, PathRef, VertexRef } from './references.js';
import { isIntegerNumber, typeOf, type Value, type ValueList, type ValueMap } from './value.js';

/** Gives the elements that references stand for. */
export interface ElementSource {
  vertex(id: number): Vertex;
  edge(id: number): Edge;
}

/** Copies a value of the engine into a program's form. `elements` is needed if it holds references. */
export function toJs(value: Value, integers: IntegerMode, elements?: ElementSource): unknown {
  if (typeof value === 'number')
    return integers === 'bigint' && isIntegerNumber(value) ? BigInt(value) : value;
  if (typeof value !== 'object' || value === null) return value;
  const type = typeOf(value);
  switch (type) {
    case 'float':
      return (value as Float).value;
    case 'list':
      return (value as ValueList).map((item) => toJs(item, integers, elements));
    case 'map': {
      const object: Record<string, unknown> = {};
      for (const [key, item] of value as ValueMap) setOwn(object, key, toJs(item, integers, elements));
      return object;
    }
    case 'bytes':
      return new Uint8Array(value as Uint8Array);
    case 'vector':
      return new Float32Array(value as Float32Array);
    case 'vertex':
    case 'edge':
      return required(elements)[type]((value as VertexRef | EdgeRef).id);
    case 'path': {
      const source = required(elements);
      return new Path(
        (value as PathRef).vertices.map((id) => source.vertex(id)),
        (value as PathRef).edges.map((id) => source.edge(id)),
      );
    }
    default:
      return value;
  }
}

function required(elements: ElementSource | undefined): ElementSource {
  if (!elements) throw new TypeError('A reference cannot be converted without its element');
  return elements;
}

export function recordToJs({ keys, values }: PropertyRecord, integers: IntegerMode): Properties {
  const properties: Properties = {};
  for (let i = 0; i < keys.length; i++)
    setOwn(properties, keys[i], toJs(values[i], integers) as PropertyValue);
  return properties;
}

/** Sets a property of a plain object, even one named `__proto__`. */
export function setOwn<T>(object: Record<string, T>, key: string, value: T): void {
  if (key === '__proto__') {
    Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  } else {
    object[key] = value;
  }
}
