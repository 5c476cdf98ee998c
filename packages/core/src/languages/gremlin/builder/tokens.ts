/** A constant of Gremlin, such as `T.id` or `Order.desc`. Each exists once, so it can be the key of a `Map`. */
export class Token<Group extends string = string> {
  /** The name of its group, such as `Order`. */
  readonly group: Group;
  /** Its name, such as `desc`. */
  readonly name: string;

  /** @internal */
  constructor(group: Group, name: string) {
    this.group = group;
    this.name = name;
  }

  /** Its name. */
  toString(): string {
    return this.name;
  }

  /** Its name. */
  toJSON(): string {
    return this.name;
  }
}

/** The tokens of one group, by name. */
export type Tokens<Group extends string, Name extends string> = { readonly [N in Name]: Token<Group> };

function tokens<Group extends string, const Name extends string>(
  group: Group,
  names: readonly Name[],
): Tokens<Group, Name> {
  return Object.fromEntries(names.map((name) => [name, new Token(group, name)])) as Tokens<Group, Name>;
}

/** The parts of an element or a property that are not properties themselves. */
export const T = tokens('T', ['id', 'label', 'key', 'value']);

const DIRECTIONS = tokens('Direction', ['OUT', 'IN', 'BOTH']);

/** The ends of an edge. `from` and `out` are other names of `OUT`, as `to` and `in` are of `IN`. */
export const Direction: Tokens<
  'Direction',
  'OUT' | 'IN' | 'BOTH' | 'from' | 'from_' | 'to' | 'out' | 'in' | 'both'
> = {
  ...DIRECTIONS,
  from: DIRECTIONS.OUT,
  from_: DIRECTIONS.OUT,
  out: DIRECTIONS.OUT,
  to: DIRECTIONS.IN,
  in: DIRECTIONS.IN,
  both: DIRECTIONS.BOTH,
};

/** The options of `mergeV()` and `mergeE()`. */
export const Merge = tokens('Merge', ['onCreate', 'onMatch', 'outV', 'inV']);

/** How `order()` sorts. */
export const Order = tokens('Order', ['asc', 'desc', 'shuffle']);

/** Whether a step works on all traversers together, or inside the collection that each one holds. */
export const Scope = tokens('Scope', ['global', 'local']);

/** The keys or the values of a map; the labels or the objects of a path. */
export const Column = tokens('Column', ['keys', 'values']);

/** Which object `select()` takes when several have the same step label. */
export const Pop = tokens('Pop', ['first', 'last', 'all', 'mixed']);

/** How two values are combined, by `sack()`, `fold()` and side effects. */
export const Operator = tokens('Operator', [
  ...(['sum', 'sumLong', 'minus', 'mult', 'div', 'min', 'max'] as const),
  ...(['assign', 'and', 'or', 'addAll'] as const),
]);

/** The options of `choose()` and `branch()` that stand for no one value. */
export const Pick = tokens('Pick', ['any', 'none', 'unproductive']);

/** How many values a key may have. A key has one here, so only `single` can write. */
export const Cardinality = tokens('Cardinality', ['single', 'list', 'set']);

/** The units of `dateAdd()`. */
export const DT = tokens('DT', ['second', 'minute', 'hour', 'day']);

/** `barrier(Barrier.normSack)` scales the sacks so that they add up to 1. */
export const Barrier = tokens('Barrier', ['normSack']);

/** The types that `P.typeOf()` and `asNumber()` name. */
export const GType = tokens('GType', [
  ...(['BYTE', 'SHORT', 'INT', 'LONG', 'BIGINT', 'FLOAT', 'DOUBLE', 'BIGDECIMAL', 'NUMBER'] as const),
  ...(['NULL', 'BOOLEAN', 'STRING', 'CHAR', 'BINARY', 'UUID', 'DATETIME', 'DURATION'] as const),
  ...(['LIST', 'SET', 'MAP', 'PATH', 'TREE', 'GRAPH', 'VERTEX', 'EDGE', 'PROPERTY', 'VPROPERTY'] as const),
]);

/** What `with()` takes after `valueMap()` and `index()`. The values are TinkerPop's. */
export const WithOptions = {
  /** After `valueMap()`: also give the tokens that the second argument names, or all. */
  tokens: '~tinkerpop.valueMap.tokens',
  /** No tokens. */
  none: 0,
  /** `T.id`. */
  ids: 1,
  /** `T.label`. */
  labels: 2,
  /** `T.key`. */
  keys: 4,
  /** `T.value`. */
  values: 8,
  /** All tokens. */
  all: 15,
  /** After `index()`: the second argument names the shape of the result. */
  indexer: '~tinkerpop.index.indexer',
  /** A list of pairs. */
  list: 0,
  /** A map from position to item. */
  map: 1,
} as const;
