import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import type { Random } from '../../../conformance/src/suite/harness/random.js';

/** Gives the new content of a file, or nothing to delete it. */
type Harm = (bytes: Buffer, random: Random) => Buffer | undefined;

const junk = (length: number, random: Random) => Buffer.from(Array.from({ length }, () => random.below(256)));

/** Half of all positions are near either end, where the headers, indexes and footers are. */
function positionIn({ length }: Buffer, random: Random) {
  const near = random.below(Math.min(length, 256));
  return random.pick([near, length - 1 - near, random.below(length), random.below(length)]);
}

function rangeIn(bytes: Buffer, random: Random) {
  const length = random.pick([2, 8, 64, 512, 4096]);
  const position = positionIn(bytes, random);
  const start = length >= 512 ? position - (position % length) : position;
  return bytes.subarray(start, start + length);
}

/** Two pages, or what there is of them. A small file has small pages. */
function pagesIn(bytes: Buffer, random: Random) {
  const size = random.pick(
    [32_768, 4096, 4096, 512, 8, 1].filter((size) => 2 * size <= bytes.length).slice(0, 3),
  );
  const numbers = Array.from({ length: Math.floor(bytes.length / size) }, (_, i) => i);
  return random.some(numbers, 2, 2).map((page) => bytes.subarray(page * size, (page + 1) * size));
}

const inPlace =
  (change: (bytes: Buffer, random: Random) => unknown): Harm =>
  (bytes, random) => (change(bytes, random), bytes);

const flip = inPlace((bytes, random) => (bytes[positionIn(bytes, random)] ^= 1 << random.below(8)));

const OF_ANY_FILE: [string, Harm][] = [
  ['a deletion', () => undefined],
  ['appended junk', (bytes, random) => Buffer.concat([bytes, junk(random.pick([1, 50, 5000]), random)])],
];

const OF_CONTENT: [string, Harm][] = [
  ...Array.from({ length: 4 }, (): [string, Harm] => ['a flipped bit', flip]),
  ['a truncation', (bytes, random) => bytes.subarray(0, positionIn(bytes, random))],
  ['a zeroed range', inPlace((bytes, random) => rangeIn(bytes, random).fill(0))],
  ['an overwritten range', inPlace((bytes, random) => junk(4096, random).copy(rangeIn(bytes, random)))],
  [
    'swapped pages',
    inPlace((bytes, random) => {
      const [one, other] = pagesIn(bytes, random);
      const kept = Buffer.from(one);
      other.copy(one);
      kept.copy(other);
    }),
  ],
  [
    'a misdirected write',
    inPlace((bytes, random) => {
      const [from, to] = pagesIn(bytes, random);
      from.copy(to);
    }),
  ],
];

/** Damages a file in some way, and says in which. */
export function harm(path: string, random: Random): string {
  const bytes = readFileSync(path);
  const [name, change] = random.pick(bytes.length < 2 ? OF_ANY_FILE : [...OF_ANY_FILE, ...OF_CONTENT]);
  const damaged = change(Buffer.from(bytes), random);
  if (damaged?.equals(bytes)) return harm(path, random);
  if (damaged) writeFileSync(path, damaged);
  else rmSync(path);
  return name;
}
