/** Comparing strings up to this length takes too little time to be counted. */
export const SHORT_STRING = 256;

/** Orders strings by code point, as UTF-8 bytes sort. JavaScript's `<` differs beyond U+FFFF. */
export function compareStrings(left: string, right: string): number {
  if (left === right) return 0;
  const length = Math.min(left.length, right.length);
  for (let i = 0; i < length; i++) {
    const a = left.charCodeAt(i);
    const b = right.charCodeAt(i);
    if (a !== b) return rankOfUnit(a) - rankOfUnit(b);
  }
  return left.length - right.length;
}

/** Moves surrogates above all other UTF-16 code units. */
export function rankOfUnit(unit: number): number {
  return unit >= 0xd800 && unit <= 0xdfff ? unit + 0x2800 : unit;
}
