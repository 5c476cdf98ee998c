import { keyIn, type PluginIndex, WHOLE_LENGTH, writeWhole } from '@edgewise/core/internal';

/** The key in an index's space that has some bytes and then a number, by which such keys sort. */
export function numberedKey({ space }: PluginIndex, prefix: ArrayLike<number>, number: number): Uint8Array {
  const rest = new Uint8Array(prefix.length + WHOLE_LENGTH);
  rest.set(prefix);
  writeWhole(rest, prefix.length, number);
  return keyIn(space, rest);
}

/** Writes whole numbers in seven bits to a byte, the lowest first. The top bit says that more follow. */
export function packNumbers(numbers: Iterable<number>): Uint8Array {
  const bytes: number[] = [];
  for (let rest of numbers) {
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes.push(128 + (rest % 128));
    bytes.push(rest);
  }
  return new Uint8Array(bytes);
}

export function unpackNumbers(bytes: Uint8Array = new Uint8Array()): number[] {
  const numbers: number[] = [];
  for (let at = 0, number = 0, scale = 1; at < bytes.length; at++) {
    number += (bytes[at] & 127) * scale;
    scale *= 128;
    if (bytes[at] >= 128) continue;
    numbers.push(number);
    number = 0;
    scale = 1;
  }
  return numbers;
}
