import { VertexRef } from '../../../values/references.js';
import { typeOf, type ValueType } from '../../../values/value.js';
import { GType, Token } from '../builder/tokens.js';
import { type AnyComposite, isList, isScalar, type Item, type ItemList, ItemTree, Property } from './item.js';

export type ItemType = ValueType | AnyComposite['kind'] | 'token';

export function typeOfItem(item: Item): ItemType {
  if (isScalar(item)) return typeOf(item);
  if (isList(item)) return 'list';
  return item instanceof Token ? 'token' : item.kind;
}

/** The lists that `aggregate()` has made. TinkerPop counts them among sets, though they keep repeats. */
export const BAGS = new WeakSet<ItemList>();

type TypeTest = (item: Item) => boolean;

const ofType =
  (...types: ItemType[]): TypeTest =>
  (item) =>
    types.includes(typeOfItem(item));

/** For each type, its name in Java and its test. All widths of a number are one type here. */
const TYPES: Record<keyof typeof GType, readonly [javaName: string, test: TypeTest]> = {
  BYTE: ['Byte', ofType('integer')],
  SHORT: ['Short', ofType('integer')],
  INT: ['Integer', ofType('integer')],
  LONG: ['Long', ofType('integer')],
  BIGINT: ['BigInteger', ofType('integer')],
  FLOAT: ['Float', ofType('float')],
  DOUBLE: ['Double', ofType('float')],
  BIGDECIMAL: ['BigDecimal', ofType('float')],
  NUMBER: ['Number', ofType('integer', 'float')],
  NULL: ['null', ofType('null')],
  BOOLEAN: ['Boolean', ofType('boolean')],
  STRING: ['String', ofType('string')],
  CHAR: ['Character', ofType()],
  BINARY: ['ByteBuffer', ofType('bytes')],
  UUID: ['UUID', ofType('uuid')],
  DATETIME: ['OffsetDateTime', ofType('datetime')],
  DURATION: ['Duration', ofType('duration')],
  LIST: ['List', ofType('list')],
  SET: ['Set', (item) => (isList(item) ? BAGS.has(item) : typeOfItem(item) === 'set')],
  MAP: ['Map', ofType('map')],
  PATH: ['Path', ofType('path')],
  TREE: ['Tree', (item) => item instanceof ItemTree],
  GRAPH: ['Graph', ofType('subgraph')],
  VERTEX: ['Vertex', ofType('vertex')],
  EDGE: ['Edge', ofType('edge')],
  PROPERTY: ['Property', ofType('property')],
  VPROPERTY: ['VertexProperty', (item) => item instanceof Property && item.element instanceof VertexRef],
};

/** The test of the type that a `GType` or a Java name stands for. */
export function typeTest(type: Item): TypeTest | undefined {
  const found = Object.entries(TYPES).find(
    ([name, [javaName]]) => type === javaName || type === GType[name as keyof typeof GType],
  );
  return found?.[1][1];
}
