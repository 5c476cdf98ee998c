import { order } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import { UNMETERED, type WorkMeter } from '../../values/work-meter.js';
import type { AggregateFunction, Aggregator, ValueColumn } from './definition.js';
import { FLOAT, INTEGER, LIST, NUMBER } from './signatures.js';
import { Totals } from './totals.js';

class Counts implements Aggregator {
  readonly #counts: number[] = [];

  add(groups: readonly number[], args: readonly ValueColumn[]): void {
    const counts = this.#counts;
    const values = args.at(0);
    for (let row = 0; row < groups.length; row++) {
      const group = groups[row];
      while (counts.length <= group) counts.push(0);
      if (values === undefined || values[row] !== null) counts[group]++;
    }
  }

  result(group: number): Value {
    return this.#counts[group] ?? 0;
  }
}

/** The first or the last value in the order of ORDER BY. */
class Extremes implements Aggregator {
  readonly #best: Value[] = [];
  readonly #sign: number;
  readonly #meter: WorkMeter;

  /** @param sign - 1 for the greatest, -1 for the least. */
  constructor(sign: number, meter: WorkMeter) {
    this.#sign = sign;
    this.#meter = meter;
  }

  add(groups: readonly number[], [values]: readonly ValueColumn[]): void {
    const best = this.#best;
    const sign = this.#sign;
    for (let row = 0; row < groups.length; row++) {
      const value = values[row];
      const group = groups[row];
      while (best.length <= group) best.push(null);
      const current = best[group];
      // Only a NaN passes this test without being better, and `order` knows its place.
      if (typeof value === 'number' && typeof current === 'number' && sign * value <= sign * current)
        continue;
      if (value !== null && (current === null || sign * order(value, current, this.#meter) > 0))
        best[group] = value;
    }
  }

  result(group: number): Value {
    return this.#best[group] ?? null;
  }
}

class Collections implements Aggregator {
  readonly #lists: Value[][] = [];

  add(groups: readonly number[], [values]: readonly ValueColumn[]): void {
    const lists = this.#lists;
    for (let row = 0; row < groups.length; row++) {
      const group = groups[row];
      while (lists.length <= group) lists.push([]);
      if (values[row] !== null) lists[group].push(values[row]);
    }
  }

  result(group: number): Value {
    return this.#lists[group] ?? [];
  }
}

const kind = 'aggregate';
const SUMMABLE = [...NUMBER, 'duration'] as const;

export const COUNT: AggregateFunction = {
  kind,
  name: 'count',
  parameters: ['any'],
  required: 0,
  returns: INTEGER,
  countsRows: true,
  start: () => new Counts(),
};

export const SUM: AggregateFunction = {
  kind,
  name: 'sum',
  parameters: [SUMMABLE],
  returns: SUMMABLE,
  start: () => new Totals('sum'),
};

export const AGGREGATE_FUNCTIONS: readonly AggregateFunction[] = [
  COUNT,
  SUM,
  {
    kind,
    name: 'avg',
    parameters: [SUMMABLE],
    returns: [...FLOAT, 'duration'],
    start: () => new Totals('avg'),
  },
  {
    kind,
    name: 'min',
    parameters: ['any'],
    returns: 'any',
    ignoresDuplicates: true,
    start: (meter = UNMETERED) => new Extremes(-1, meter),
  },
  {
    kind,
    name: 'max',
    parameters: ['any'],
    returns: 'any',
    ignoresDuplicates: true,
    start: (meter = UNMETERED) => new Extremes(1, meter),
  },
  {
    kind,
    name: 'collect',
    parameters: ['any'],
    returns: LIST,
    retains: true,
    start: () => new Collections(),
  },
];
