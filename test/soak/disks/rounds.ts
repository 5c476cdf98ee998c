// The crash test's rounds, as steps for the driver.
import type { Durability } from '@edgewise/core';
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import {
  lastRoundIn,
  STATE_QUERIES,
  stateAfter,
  statementsOf,
} from '../../../conformance/src/crash/rounds.js';

export const DRIVER = fileURLToPath(new URL('driver.js', import.meta.url));

export interface Statement {
  text: string;
  params?;
  /** The code of the error that it must give, after which its transaction goes on. */
  failsWith?: string;
}

export interface Step {
  action: 'open' | 'commit' | 'rollback' | 'read' | 'check' | 'close' | 'backup' | 'exists' | 'drop' | 'die';
  kind?: string;
  location?: string;
  /** The options of the backend. */
  settings?: object;
  /** The options of the graph. */
  options?: object;
  round?: number;
  durability?: Durability;
  statements?: readonly Statement[];
}

/** Writes that must never be seen: the state after no round has such items. */
const strayItems = (count: number) =>
  `UNWIND range(1, ${count}) AS n CREATE (:Item {round: -1, text: toString(n) + '${'stray '.repeat(40)}'})`;

/** The transactions of one graph, and what it holds after each. */
export class Rounds {
  /** They read the whole state. */
  readonly queries: readonly Statement[];
  readonly #size: number;
  readonly #ballast: number;

  /**
   * @param size - How many vertices a large round writes.
   * @param ballast - How many characters each round writes into one property besides.
   */
  constructor(size: number, ballast = 0) {
    this.#size = size;
    this.#ballast = ballast;
    const spoilt = `MATCH (h:Hub)-[e:HAS]->(i)
      WHERE NOT i.text ENDS WITH toString(e.slot) + $padding RETURN i.text AS text`;
    this.queries = [
      ...STATE_QUERIES,
      { text: spoilt, params: statementsOf(1, size)[0].params },
      { text: 'MATCH (b:Ballast) RETURN b.round AS round, size(b.text) AS size' },
    ];
  }

  /** @param undoes - Whether a large statement fails in the middle of the transaction. */
  commit(round: number, durability: Durability, undoes = false): Step {
    const statements: Statement[] = statementsOf(round, this.#size);
    if (undoes) {
      const text = `${strayItems(this.#size)} WITH count(*) AS n RETURN 1 / (n - n)`;
      statements.splice(2, 0, { text, failsWith: 'ARITHMETIC_ERROR' });
    }
    if (this.#ballast > 0) {
      const params = { round, text: ''.padEnd(this.#ballast, `${round} `) };
      statements.push({ text: 'MERGE (b:Ballast) SET b.round = $round, b.text = $text', params });
    }
    return { action: 'commit', round, durability, statements };
  }

  rollback(durability: Durability): Step {
    const texts = ["MATCH (i:Item) SET i.text = 'stray'", strayItems(this.#size)];
    return { action: 'rollback', durability, statements: texts.map((text) => ({ text })) };
  }

  /** The round that the rows of {@link queries} show. It throws unless they are exactly those of that round. */
  roundIn(rows): number {
    const round = lastRoundIn(rows);
    const ballast = round > 0 && this.#ballast > 0 ? [{ round, size: this.#ballast }] : [];
    const expected = [...stateAfter(round, this.#size), [], ballast];
    const [found, wanted] = [rows, expected].map((state) => JSON.stringify(state));
    assert(found === wanted, `The graph is not as round ${round} left it: ${found}, not ${wanted}`);
    return round;
  }
}
