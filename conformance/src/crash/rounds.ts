// A round is one transaction. What the graph holds after each follows from its number alone.
import type { Row } from '@edgewise/core';
import type { Statement } from './writer-process.js';

/** The kinds of round, in the order in which they repeat. */
export const KINDS = ['small', 'large', 'index build', 'large update', 'index drop', 'large delete'] as const;
export type Kind = (typeof KINDS)[number];

/** A round updates the items of the round that is this far back, and deletes those of another. */
const UPDATE_AGE = 2;
const DELETE_AGE = 4;

const SMALL_SIZE = 3;
const PADDING = ' and some text that makes the transaction larger'.repeat(4);

export function kindOf(round: number): Kind {
  return KINDS[(round - 1) % KINDS.length];
}

function itemCount(round: number, size: number): number {
  return kindOf(round) === 'large' ? size : SMALL_SIZE;
}

const SCHEMA_CHANGES: Partial<Record<Kind, string>> = {
  small: 'CREATE CONSTRAINT receipts IF NOT EXISTS FOR (r:Receipt) REQUIRE r.round IS UNIQUE',
  'index build': 'CREATE INDEX texts FOR (i:Item) ON (i.text)',
  'index drop': 'DROP INDEX texts',
};

export function statementsOf(round: number, size: number): Statement[] {
  const params = { round, count: itemCount(round, size), padding: PADDING };
  const texts = [
    'MERGE (h:Hub) SET h.begun = $round',
    `MATCH (h:Hub) UNWIND range(1, $count) AS slot
     CREATE (h)-[:HAS {slot: slot}]->(:Item {round: $round, text: toString(slot) + $padding})`,
    `MATCH (i:Item {round: $round - ${UPDATE_AGE}}) SET i:Seen, i.text = 'Seen ' + i.text`,
    `MATCH (i:Item {round: $round - ${DELETE_AGE}}) DETACH DELETE i`,
    SCHEMA_CHANGES[kindOf(round)],
    'MATCH (h:Hub) CREATE (:Receipt {round: $round}) SET h.ended = $round',
  ];
  return texts.flatMap((text) => (text === undefined ? [] : { text, params }));
}

/** They read the whole state. The first tells which round was the last. */
export const STATE_QUERIES: readonly Statement[] = [
  'MATCH (h:Hub) RETURN h.begun AS begun, h.ended AS ended',
  'MATCH (r:Receipt) RETURN count(r) AS receipts, sum(r.round) AS sum',
  `MATCH (i:Item) OPTIONAL MATCH (:Hub)-[e:HAS]->(i)
   RETURN i.round AS round, i:Seen AS labelled, i.text STARTS WITH 'Seen' AS updated,
     count(*) AS items, sum(e.slot) AS slots
   ORDER BY round`,
  "SHOW INDEXES YIELD name WHERE name = 'texts' RETURN name",
].map((text) => ({ text }));

export function lastRoundIn([hubs]: readonly Row[][]): number {
  return Number(hubs.at(0)?.begun ?? 0);
}

/** What {@link STATE_QUERIES} must give after a round. */
export function stateAfter(last: number, size: number): Row[][] {
  const items: Row[] = [];
  for (let round = Math.max(1, last - DELETE_AGE + 1); round <= last; round++) {
    const count = itemCount(round, size);
    const isSeen = round <= last - UPDATE_AGE;
    items.push({ round, labelled: isSeen, updated: isSeen, items: count, slots: sumUpTo(count) });
  }
  const hasIndex = kindOf(last) === 'index build' || kindOf(last) === 'large update';
  return [
    last === 0 ? [] : [{ begun: last, ended: last }],
    [{ receipts: last, sum: sumUpTo(last) }],
    items,
    hasIndex ? [{ name: 'texts' }] : [],
  ];
}

function sumUpTo(last: number): number {
  return (last * (last + 1)) / 2;
}
