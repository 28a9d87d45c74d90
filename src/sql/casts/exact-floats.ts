// Text to the nearest float or double in exact arithmetic, for what the kernels find too close to call.

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?[df]?$/i;
const HEXADECIMAL = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)p([+-]?\d+)[df]?$/i;
/** No double needs more digits than this to be told from its neighbours. */
const MAX_DIGITS = 800;
const BEYOND_RANGE = 5000;

const bitLength = (value: bigint): number => value.toString(2).length;

function nearest(numerator: bigint, denominator: bigint, isSingle: boolean): number {
  const [precision, leastExponent] = isSingle ? [24, -149] : [53, -1074];
  const scaled = (exponent: number): [bigint, bigint] =>
    exponent < 0 ? [numerator << BigInt(-exponent), denominator] : [numerator, denominator << BigInt(exponent)];
  let exponent = Math.max(bitLength(numerator) - bitLength(denominator) - precision, leastExponent);
  let [top, bottom] = scaled(exponent);
  if (bitLength(top / bottom) > precision) [top, bottom] = scaled(++exponent);
  const quotient = top / bottom;
  const roundsUp = 2n * (top % bottom) + (quotient & 1n) > bottom;
  const value = Number(roundsUp ? quotient + 1n : quotient) * 2 ** exponent;
  return isSingle ? Math.fround(value) : value;
}

/** Java's `parseFloat` and `parseDouble`, without their words for NaN and infinity. */
export function parseFloatExactly(text: string, isSingle: boolean): number | null {
  const hex = HEXADECIMAL.exec(text);
  const [, sign, whole, fraction, written = '0'] = hex ?? DECIMAL.exec(text) ?? [];
  if (sign === undefined) return null;
  const all = (whole + fraction).replace(/^0+/, '');
  // One more digit stands for all that are cut off.
  const digits =
    all.length > MAX_DIGITS ? all.slice(0, MAX_DIGITS) + (/[^0]/.test(all.slice(MAX_DIGITS)) ? '1' : '0') : all;
  const places = all.length - digits.length - fraction.length;
  const exponent = Math.max(Math.min(Number(written) + places * (hex ? 4 : 1), BEYOND_RANGE), -BEYOND_RANGE);
  const power = (hex ? 2n : 10n) ** BigInt(Math.abs(exponent));
  const significand = BigInt(`${hex ? '0x' : ''}0${digits}`);
  const magnitude =
    significand && (exponent < 0 ? nearest(significand, power, isSingle) : nearest(significand * power, 1n, isSingle));
  return sign === '-' ? -Number(magnitude) : Number(magnitude);
}
