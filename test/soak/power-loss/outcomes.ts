import type { Random } from '../../../conformance/src/suite/harness/random.js';
import { type Outcome, SECTOR_SIZE, type Unit } from './disk.js';

const LOST = -1;

const SECTORS_IN_PAGE = 4096 / SECTOR_SIZE;

type Choices = Map<string, number>;

const outcomeOf = (choices: Choices): Outcome => ({ keptUntil: (key) => choices.get(key) ?? LOST });
const anyTime = ({ times }: Unit, random: Random) => random.pick([LOST, ...times]);
const lastTime = ({ times }: Unit, before = Infinity) => times.findLast((time) => time <= before) ?? LOST;

export const NONE_KEPT = outcomeOf(new Map());

export function countOutcomes(units: Unit[]): number {
  return units.reduce((count, { times }) => count * (times.length + 1), 1);
}

/** Every outcome for some units, each with one by chance for the others. */
export function* everyOutcome(units: Unit[], others: Unit[], random: Random): Generator<Outcome> {
  for (let number = 0; number < countOutcomes(units); number++) {
    const choices: Choices = new Map(others.map((unit) => [unit.key, anyTime(unit, random)]));
    let rest = number;
    for (const { key, times } of units) {
      choices.set(key, times[rest % (times.length + 1)] ?? LOST);
      rest = Math.floor(rest / (times.length + 1));
    }
    yield outcomeOf(choices);
  }
}

/** What may become of the sectors of one file. Tossing a coin for each would hardly ever leave a commit whole. */
const FATES: ((sectors: Unit[], random: Random) => (unit: Unit) => number)[] = [
  () => () => LOST,
  () => (unit) => lastTime(unit),
  (_, random) => (unit) => anyTime(unit, random),
  // They are written in order, up to some time.
  (sectors, random) => {
    const time = anyTime(random.pick(sectors), random);
    return (unit) => lastTime(unit, time);
  },
  // One stays behind.
  (sectors, random) => {
    const late = random.pick(sectors);
    return (unit) => (unit === late ? random.pick([LOST, ...unit.times.slice(0, -1)]) : lastTime(unit));
  },
  // Whole pages stay behind.
  (sectors, random) => {
    const pageOf = ({ sector }: Unit) => Math.floor(sector! / SECTORS_IN_PAGE);
    const late = new Map(random.some(sectors, 1, 4).map((unit) => [pageOf(unit), anyTime(unit, random) - 1]));
    return (unit) => lastTime(unit, late.get(pageOf(unit)));
  },
];

/** An outcome by chance. In one of three, a write is torn inside a sector. */
export function someOutcome(units: Unit[], random: Random): Outcome {
  const choices: Choices = new Map();
  const sectors = units.filter(({ sector }) => sector !== undefined);
  for (const path of new Set(sectors.map(({ path }) => path))) {
    const own = sectors.filter((unit) => unit.path === path);
    const fate = random.pick(FATES)(own, random);
    for (const unit of own) choices.set(unit.key, fate(unit));
  }
  const odds = random.pick([1, 1, 4]);
  for (const unit of units.filter(({ sector }) => sector === undefined))
    choices.set(unit.key, random.below(odds) === 0 ? anyTime(unit, random) : lastTime(unit));
  const kept = sectors.filter(({ key }) => choices.get(key) !== LOST);
  if (kept.length === 0 || random.below(3) > 0) return outcomeOf(choices);
  return { ...outcomeOf(choices), torn: { key: random.pick(kept).key, bytes: random.below(SECTOR_SIZE) } };
}

/** All is kept, but the last write to one of these sectors is torn. */
export function tornOutcome(units: Unit[], sectors: Unit[], random: Random): Outcome {
  const { keptUntil } = outcomeOf(new Map(units.map((unit) => [unit.key, lastTime(unit)])));
  return { keptUntil, torn: { key: random.pick(sectors).key, bytes: random.below(SECTOR_SIZE) } };
}
