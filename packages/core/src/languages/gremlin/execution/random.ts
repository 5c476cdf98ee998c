import { isInteger } from '../../../values/numbers.js';
import { isScalar } from '../items/item.js';
import { isItem, numberArgument } from '../tree/arguments.js';
import type { Settings } from '../tree/settings.js';

/** Gives numbers from 0 up to, but without, 1. */
export type Random = () => number;

const MULTIPLIER = 0x5deece66dn;
const INCREMENT = 11n;

/** With `SeedStrategy`, a step has its own generator: the 48-bit linear congruential one that Java specifies. */
export function randomOf({ strategies }: Settings): Random {
  const configuration = strategies?.get('SeedStrategy');
  if (!configuration) return Math.random;
  const given = configuration.get('seed');
  const isExact = isItem(given) && isScalar(given) && isInteger(given);
  const seed = isExact ? given : Math.trunc(numberArgument({ name: 'SeedStrategy' }, given) % 2 ** 48) || 0;
  let state = BigInt(seed) ^ MULTIPLIER;
  const bits = (count: bigint): number => {
    state = BigInt.asUintN(48, state * MULTIPLIER + INCREMENT);
    return Number(state >> (48n - count));
  };
  return () => (bits(26n) * 2 ** 27 + bits(27n)) / 2 ** 53;
}

export function shuffled<T>(items: readonly T[], random: Random): T[] {
  const result = items.slice();
  for (let i = result.length - 1; i > 0; i--) {
    const other = Math.floor(random() * (i + 1));
    [result[i], result[other]] = [result[other], result[i]];
  }
  return result;
}
