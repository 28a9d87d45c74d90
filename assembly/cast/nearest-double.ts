import { at } from '../core/bytes';
import { multiplyHigh } from '../math/integers';
import { binaryExponent, GREATEST_POWER, leadingBits, LEAST_POWER } from './powers';

// prettier-ignore
const EXACT_POWERS = memory.data<f64>([
  1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
  1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
]);
const SPARE_BITS: u64 = 0x1ff;

/**
 * For exponents up to 22.
 * @inline
 */
export function exactPowerOfTen(exponent: i32): f64 {
  return at<f64>(EXACT_POWERS, exponent);
}

/**
 * Whether doubles hold both the digits and the power of ten.
 * @inline
 */
function areExact(digits: u64, exponent: i32): bool {
  return digits >> 53 == 0 && u32(exponent + 22) <= 44;
}

/** @inline */
function scaleOnce(digits: u64, exponent: i32): f64 {
  const exact = f64(i64(digits));
  return exponent < 0 ? exact / exactPowerOfTen(-exponent) : exact * exactPowerOfTen(exponent);
}

/** The Eisel-Lemire method: one wide multiplication, which knows when it is too close to call. */
function approximate(digits: u64, exponent: i32): f64 {
  if (digits == 0 || exponent < LEAST_POWER) return 0;
  if (exponent > GREATEST_POWER) return Infinity;
  const zeros = clz(digits);
  const normal = digits << zeros;
  const power = leadingBits(exponent);
  const lower = normal * load<u64>(power, 8);
  const low = lower + multiplyHigh(normal, load<u64>(power));
  const high = multiplyHigh(normal, load<u64>(power, 8)) + u64(low < lower);
  const topBit = high >> 63;
  const extended = high >> (topBit + 9);
  const mayCarry = (high & SPARE_BITS) == SPARE_BITS && low == u64.MAX_VALUE;
  const mayBeHalfway = (high & SPARE_BITS) == 0 && low == 0 && (extended & 3) == 1;
  const biased = i64(binaryExponent(exponent) + 1086) - i64(zeros) + i64(topBit);
  if (mayCarry) return withoutZeros(digits, exponent);
  if (mayBeHalfway || biased <= 0 || biased >= 2046) return NaN;
  // The hidden bit, and a carry out of the rounding, add to the exponent.
  return reinterpret<f64>((u64(biased - 1) << 52) + ((extended + 1) >> 1));
}

/** A double's exact value, such as 12.5, is too close to call once zeros have made it long. */
function withoutZeros(digits: u64, exponent: i32): f64 {
  for (; digits % 10_000 == 0; exponent += 4) digits /= 10_000;
  for (; digits % 10 == 0; exponent++) digits /= 10;
  return areExact(digits, exponent) ? scaleOnce(digits, exponent) : NaN;
}

/**
 * The double nearest to digits × 10 ** exponent, or NaN in the rare case that needs exact arithmetic.
 * @inline
 */
export function nearestDouble(digits: u64, exponent: i32): f64 {
  return areExact(digits, exponent) ? scaleOnce(digits, exponent) : approximate(digits, exponent);
}

/**
 * The same for digits that were cut short: the value lies before the next number.
 * @inline
 */
export function nearestDoubleAbove(digits: u64, exponent: i32): f64 {
  const below = approximate(digits, exponent);
  return below == approximate(digits + 1, exponent) ? below : NaN;
}

/**
 * Whether rounding a double to a float might differ from rounding the number that it stands for.
 * @inline
 */
export function isBetweenFloats(value: f64): bool {
  const subnormal = value != 0 && abs(value) < f64(f32.MIN_NORMAL_VALUE);
  return subnormal || (reinterpret<u64>(value) & 0x1fffffff) == 0x10000000;
}
