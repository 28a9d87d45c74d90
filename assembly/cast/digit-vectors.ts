// Up to sixteen digits of a number, in one vector.
import { ZERO } from '../core/ascii';
import { lastLanes } from '../core/bytes';

/**
 * The last `size` bytes before `end` as digit values, to the right of the vector.
 * @inline
 */
export function digitsBefore(end: usize, size: usize): v128 {
  return v128.and(i8x16.sub(v128.load(end - 16), i8x16.splat(i8(ZERO))), lastLanes(size));
}

/** @inline */
export function nonDigits(digits: v128): i32 {
  return i8x16.bitmask(i8x16.add_sat_u(digits, i8x16.splat(i8(0x80 - 10))));
}

/**
 * Sixteen digits as a number, joined into twos, fours and eights.
 * @inline
 */
export function valueOf(digits: v128): u64 {
  const twos = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(0x0a01)), 8);
  const fours = i32x4.dot_i16x8_s(twos, i32x4.splat(0x1_0064));
  const eights = u64(
    i64x2.extract_lane(i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), i32x4.splat(0x1_2710)), 0),
  );
  return (eights & 0xffffffff) * 100_000_000 + (eights >> 32);
}

/**
 * How many digits follow the last byte that is none; 16 if there is no such byte.
 * @inline
 */
export function lanesAfter(others: i32): usize {
  return usize(clz(others) - 16);
}

/**
 * Moves the digits before the point up over it.
 * @inline
 */
export function withoutPoint(digits: v128, others: i32): v128 {
  const shifted = i8x16.shuffle(i8x16.splat(0), digits, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
  return v128.bitselect(digits, shifted, lastLanes(lanesAfter(others)));
}
