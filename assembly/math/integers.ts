import { at } from '../core/bytes';

// prettier-ignore
const POWERS_OF_TEN = memory.data<u64>([
  1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000, 10000000000,
  100000000000, 1000000000000, 10000000000000, 100000000000000, 1000000000000000,
  10000000000000000, 100000000000000000, 1000000000000000000, 10000000000000000000,
]);

/**
 * For exponents up to 19.
 * @inline
 */
export function powerOfTen(exponent: i32): u64 {
  return at<u64>(POWERS_OF_TEN, exponent);
}

/**
 * Zero has one digit.
 * @inline
 */
export function digitCount(value: u64): i32 {
  // 1233 / 4096 is just under log10(2).
  const estimate = ((64 - i32(clz(value | 1))) * 1233) >> 12;
  return estimate + i32((value | 1) >= powerOfTen(estimate));
}

/**
 * For a positive divisor.
 * @inline
 */
export function floorDivide(value: i64, divisor: i64): i64 {
  const quotient = value / divisor;
  return quotient - i64(quotient * divisor > value);
}

/**
 * The upper half of a 128-bit product.
 * @inline
 */
export function multiplyHigh(a: u64, b: u64): u64 {
  const aLow = a & 0xffffffff;
  const bLow = b & 0xffffffff;
  const first = (a >> 32) * bLow + ((aLow * bLow) >> 32);
  const second = aLow * (b >> 32) + (first & 0xffffffff);
  return (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
}

/** @inline */
export function productOverflows(a: i64, b: i64): bool {
  const high = i64(multiplyHigh(u64(a), u64(b))) - ((a >> 63) & b) - ((b >> 63) & a);
  return high != (a * b) >> 63;
}
