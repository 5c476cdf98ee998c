import { TYPE_RANK } from '../../../values/ordering.js';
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

type GTypeName = keyof typeof GType;
type TypeTest = (item: Item) => boolean;

interface GremlinType {
  /** Where it stands in `order()`, if TinkerPop says. That order is not openCypher's. */
  readonly rank?: number;
  /** The `GType`s that all its items have. All widths of a number are one type here. */
  readonly gTypes: readonly GTypeName[];
}

const TYPES: Readonly<Record<ItemType, GremlinType>> = {
  null: { rank: 0, gTypes: ['NULL'] },
  boolean: { rank: 1, gTypes: ['BOOLEAN'] },
  integer: { rank: 2, gTypes: ['BYTE', 'SHORT', 'INT', 'LONG', 'BIGINT', 'NUMBER'] },
  float: { rank: 2, gTypes: ['FLOAT', 'DOUBLE', 'BIGDECIMAL', 'NUMBER'] },
  datetime: { rank: 3, gTypes: ['DATETIME'] },
  string: { rank: 4, gTypes: ['STRING'] },
  token: { rank: 4, gTypes: [] },
  uuid: { rank: 5, gTypes: ['UUID'] },
  vertex: { rank: 6, gTypes: ['VERTEX'] },
  edge: { rank: 7, gTypes: ['EDGE'] },
  property: { rank: 8, gTypes: ['PROPERTY'] },
  path: { rank: 9, gTypes: ['PATH'] },
  set: { rank: 10, gTypes: ['SET'] },
  list: { rank: 11, gTypes: ['LIST'] },
  map: { rank: 12, gTypes: ['MAP'] },
  entry: { rank: 13, gTypes: [] },
  subgraph: { rank: 14, gTypes: ['GRAPH'] },
  bytes: { gTypes: ['BINARY'] },
  duration: { gTypes: ['DURATION'] },
  vector: { gTypes: [] },
  point: { gTypes: [] },
  localdatetime: { gTypes: [] },
  date: { gTypes: [] },
  time: { gTypes: [] },
  localtime: { gTypes: [] },
};

/** The types that TinkerPop does not order come after the others, in openCypher's order. */
const OTHER_RANKS = 20;

/** The `GType`s that only some items of a type have. */
const NARROWER: Partial<Record<GTypeName, TypeTest>> = {
  SET: (item) => isList(item) && BAGS.has(item),
  TREE: (item) => item instanceof ItemTree,
  VPROPERTY: (item) => item instanceof Property && item.element instanceof VertexRef,
};

const JAVA_NAMES: Readonly<Record<GTypeName, string>> = {
  BYTE: 'Byte',
  SHORT: 'Short',
  INT: 'Integer',
  LONG: 'Long',
  BIGINT: 'BigInteger',
  FLOAT: 'Float',
  DOUBLE: 'Double',
  BIGDECIMAL: 'BigDecimal',
  NUMBER: 'Number',
  NULL: 'null',
  BOOLEAN: 'Boolean',
  STRING: 'String',
  CHAR: 'Character',
  BINARY: 'ByteBuffer',
  UUID: 'UUID',
  DATETIME: 'OffsetDateTime',
  DURATION: 'Duration',
  LIST: 'List',
  SET: 'Set',
  MAP: 'Map',
  PATH: 'Path',
  TREE: 'Tree',
  GRAPH: 'Graph',
  VERTEX: 'Vertex',
  EDGE: 'Edge',
  PROPERTY: 'Property',
  VPROPERTY: 'VertexProperty',
};

/** Where an item's type stands in `order()`. */
export function rankOf(item: Item): number {
  const type = typeOfItem(item);
  return TYPES[type].rank ?? OTHER_RANKS + TYPE_RANK[type as ValueType];
}

/** The test of the type that a `GType` or a Java name stands for. */
export function typeTest(type: Item): TypeTest | undefined {
  const names = Object.keys(JAVA_NAMES) as GTypeName[];
  const name = names.find((candidate) => type === JAVA_NAMES[candidate] || type === GType[candidate]);
  if (name === undefined) return undefined;
  return (item) => TYPES[typeOfItem(item)].gTypes.includes(name) || NARROWER[name]?.(item) === true;
}
