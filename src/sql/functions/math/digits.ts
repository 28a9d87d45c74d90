// Exact decimal digits in JavaScript, for what is too rare for a kernel.

/** The magnitude units × 10 ** -scale. */
export interface Digits {
  readonly units: bigint;
  readonly scale: number;
}

/** The shortest digits that read back as a finite double. */
export function digitsOf(value: number): Digits {
  const [significand, exponent] = Math.abs(value).toExponential().split('e');
  const digits = significand.replace('.', '');
  return { units: BigInt(digits), scale: digits.length - 1 - Number(exponent) };
}

/** The units at another scale, with halves rounded up or to even. */
export function unitsAt({ units, scale }: Digits, places: number, halfEven = false): bigint {
  if (places >= scale) return units * 10n ** BigInt(places - scale);
  const unit = 10n ** BigInt(scale - places);
  const kept = units / unit;
  return 2n * (units % unit) + (halfEven ? kept & 1n : 1n) > unit ? kept + 1n : kept;
}
