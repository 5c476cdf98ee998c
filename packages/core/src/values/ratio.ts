/** An exact fraction. Its denominator is positive. */
export interface Ratio {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export function wholeRatio(numerator: bigint): Ratio {
  return { numerator, denominator: 1n };
}

/** The value of a decimal numeral. That of a finite number is taken as it prints, so that 0.1 is a tenth. */
export function decimalRatio(value: string | number | bigint): Ratio {
  const [mantissa, exponent = '0'] = String(value).split('e');
  const [whole, fraction = ''] = mantissa.split(/[.,]/);
  return scaleByTens(wholeRatio(BigInt(whole + fraction)), Number(exponent) - fraction.length);
}

export function scaleByTens({ numerator, denominator }: Ratio, exponent: number): Ratio {
  const scale = 10n ** BigInt(Math.abs(exponent));
  return exponent < 0
    ? { numerator, denominator: denominator * scale }
    : { numerator: numerator * scale, denominator };
}

/** `sum + amount × factor` */
export function addScaled(sum: Ratio, amount: Ratio, factor: bigint): Ratio {
  return {
    numerator: sum.numerator * amount.denominator + amount.numerator * factor * sum.denominator,
    denominator: sum.denominator * amount.denominator,
  };
}

/** The whole part, towards zero, and what is left. */
export function splitRatio({ numerator, denominator }: Ratio): [bigint, Ratio] {
  return [numerator / denominator, { numerator: numerator % denominator, denominator }];
}
