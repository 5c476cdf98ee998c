import { Float } from '../../../values/float.js';
import { fromDate, ZonedDateTime } from '../../../values/temporal/zoned-date-time.js';
import { randomUuidText, Uuid } from '../../../values/uuid.js';
import { P, TextP } from '../builder/predicates.js';
import * as tokens from '../builder/tokens.js';

const { T, Direction, Merge, Order, Scope, Column, Pop, Operator, Pick, Cardinality, DT, Barrier } = tokens;
const BARE_GROUPS = {
  Direction,
  Merge,
  Order,
  Scope,
  Column,
  Pop,
  Operator,
  Pick,
  Cardinality,
  DT,
  Barrier,
  T,
};

const inAnyMode = (value: unknown): unknown => (typeof value === 'number' ? BigInt(value) : value);

/** What `Group.name` stands for. */
export const GROUPS: ReadonlyMap<string, ReadonlyMap<string, unknown>> = new Map(
  Object.entries({ ...BARE_GROUPS, GType: tokens.GType, WithOptions: tokens.WithOptions }).map(
    ([group, members]) => [
      group,
      new Map(Object.entries(members).map(([name, value]) => [name, inAnyMode(value)])),
    ],
  ),
);

/** What a bare name stands for, unless there is a parameter of that name. */
export const BARE_TOKENS: ReadonlyMap<string, tokens.Token> = new Map(
  [...Object.values(BARE_GROUPS), tokens.GType].flatMap((group) => Object.entries<tokens.Token>(group)),
);

export const CONSTANTS: ReadonlyMap<string, unknown> = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['NaN', new Float(NaN)],
  ['Infinity', new Float(Infinity)],
]);

export const PREDICATES: ReadonlySet<string> = new Set([...Object.keys(P), ...Object.keys(TextP)]);

/** The calls that end a traversal in text. */
export const TERMINALS = [
  ...(['toList', 'toSet', 'toBulkSet', 'next', 'tryNext', 'hasNext'] as const),
  ...(['iterate', 'explain', 'profile'] as const),
];
export type TerminalName = (typeof TERMINALS)[number];

const NO_COMPUTER = 'There is no graph computer: CALL algo.… in Cypher, or use edgewise/algorithms';

/** Steps that a reader of other Gremlin may try, and what to do instead. */
export const ABSENT_STEPS: ReadonlyMap<string, string> = new Map([
  ['store', 'Since TinkerPop 3.8, store("x") is written local(aggregate("x"))'],
  ['tx', 'Transactions start with db.transaction() or db.begin(), and each has a g'],
  ['io', 'Files are read and written by edgewise/io'],
  ['call', 'Procedures are called from Cypher'],
  ...['withComputer', 'pageRank', 'peerPressure', 'connectedComponent', 'shortestPath', 'program'].map(
    (name) => [name, NO_COMPUTER] as const,
  ),
]);

/** Reads an ISO 8601 date, or a date and time. Without an offset, it is in UTC. */
export function parseDateTime(text: string): ZonedDateTime {
  return ZonedDateTime.parse(text.includes('T') ? text : `${text}T00:00`);
}

interface Constructor {
  readonly parse: (text: string) => unknown;
  /** Makes the value of a call without an argument. */
  readonly generate: () => unknown;
}

const DATE_TIME: Constructor = { parse: parseDateTime, generate: () => fromDate(new Date()) };

export const CONSTRUCTORS: ReadonlyMap<string, Constructor> = new Map([
  ['datetime', DATE_TIME],
  ['DateTime', DATE_TIME],
  ['UUID', { parse: (text) => new Uuid(text), generate: () => new Uuid(randomUuidText()) }],
]);
