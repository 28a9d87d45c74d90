// Most text is digits with at most a minus and a point. Each loop here reads such rows without a
// branch or a call, from `row` on, and returns the first row that needs the general rules.
import { byteAt, CASE_BIT, DOT, LOWER_F, MINUS, ZERO } from '../core/ascii';
import { at, lastLanes, put } from '../core/bytes';
import { Column } from '../core/column';
import { roundedOff, SMALL_DIGITS } from '../math/decimal';
import { powerOfTen } from '../math/integers';
import { exactPowerOfTen, nearestDouble } from './nearest-double';

const TRUE: u32 = 0x65757274;
const ALSE: u32 = 0x65736c61;
const LOWER_CASE: u32 = 0x20202020;

/**
 * The last `size` bytes before `end` as digit values, to the right of the vector.
 * @inline
 */
function digitsBefore(end: usize, size: usize): v128 {
  return v128.and(i8x16.sub(v128.load(end - 16), i8x16.splat(i8(ZERO))), lastLanes(size));
}

/** @inline */
function nonDigits(digits: v128): i32 {
  return i8x16.bitmask(i8x16.add_sat_u(digits, i8x16.splat(i8(0x80 - 10))));
}

/**
 * Sixteen digits as a number, joined into twos, fours and eights.
 * @inline
 */
function valueOf(digits: v128): u64 {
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
function lanesAfter(others: i32): usize {
  return usize(clz(others) - 16);
}

/**
 * Whether anything but one point, with a digit beside it, stands among the digits.
 * @inline
 */
function isUnusual(end: usize, size: usize, others: i32): bool {
  const stray = i32(byteAt(end - 1 - lanesAfter(others)) != DOT) | i32(size == 1) | (others & (others - 1));
  return (i32(size - 1 >= 16) | (stray & -i32(others != 0))) != 0;
}

/**
 * Moves the digits before the point up over it.
 * @inline
 */
function withoutPoint(digits: v128, others: i32): v128 {
  const shifted = i8x16.shuffle(i8x16.splat(0), digits, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
  return v128.bitselect(digits, shifted, lastLanes(lanesAfter(others)));
}

export function parsePlainIntegers(text: Column, integers: Column, row: i32): i32 {
  const offsets = text.offsets;
  const values = text.values;
  const width = usize(integers.width);
  const unused = i64(64 - 8 * width);
  for (let length = text.length, target = integers.address(row); row < length; row++, target += width) {
    const start = values + at<usize>(offsets, row);
    const end = values + at<usize>(offsets + 4, row);
    const sign = i64(byteAt(start) == MINUS);
    const size = end - start - usize(sign);
    if (size - 1 >= 16) break;
    const digits = digitsBefore(end, size);
    const value = (i64(valueOf(digits)) ^ -sign) + sign;
    if (i64(nonDigits(digits)) | (((value << unused) >> unused) ^ value)) break;
    store<i64>(target, value);
  }
  return row;
}

/** For 64-bit integers of 17 to 19 digits. */
export function parseLongIntegers(text: Column, integers: usize, row: i32): i32 {
  const offsets = text.offsets;
  const values = text.values;
  for (let length = text.length; row < length; row++) {
    const start = values + at<usize>(offsets, row);
    const end = values + at<usize>(offsets + 4, row);
    const sign = i64(byteAt(start) == MINUS);
    const size = end - start - usize(sign);
    if (size <= 16 || size > 19) break;
    const head = digitsBefore(end - 16, size - 16);
    const tail = digitsBefore(end, 16);
    const magnitude = i64(valueOf(head) * powerOfTen(16) + valueOf(tail));
    if (nonDigits(head) | nonDigits(tail) || magnitude < 0) break;
    put<i64>(integers, row, (magnitude ^ -sign) + sign);
  }
  return row;
}

export function parsePlainDoubles(text: Column, doubles: usize, row: i32): i32 {
  const offsets = text.offsets;
  const values = text.values;
  for (let length = text.length; row < length; row++) {
    const start = values + at<usize>(offsets, row);
    const end = values + at<usize>(offsets + 4, row);
    const sign = usize(byteAt(start) == MINUS);
    const size = end - start - sign;
    if (size > 16) break;
    const digits = digitsBefore(end, size);
    const others = nonDigits(digits);
    if (isUnusual(end, size, others)) break;
    // With a point there are at most 15 digits, so both numbers are exact and the quotient is rounded once.
    const magnitude = f64(i64(valueOf(withoutPoint(digits, others)))) / exactPowerOfTen(i32(lanesAfter(others) & 15));
    put<u64>(doubles, row, reinterpret<u64>(magnitude) | (u64(sign) << 63));
  }
  return row;
}

/** For 9 to 32 bytes, as two vectors, with at most 19 significant digits. */
export function parseLongDoubles(text: Column, doubles: usize, row: i32): i32 {
  const offsets = text.offsets;
  const values = text.values;
  for (let length = text.length; row < length; row++) {
    const start = values + at<usize>(offsets, row);
    const end = values + at<usize>(offsets + 4, row);
    const sign = usize(byteAt(start) == MINUS);
    const size = end - start - sign;
    if (size <= 8 || size > 32) break;
    const tail = digitsBefore(end, min<usize>(size, 16));
    const head = digitsBefore(end - 16, max<usize>(size, 16) - 16);
    const tailOthers = nonDigits(tail);
    const headOthers = nonDigits(head);
    const others = (tailOthers << 16) | headOthers;
    const places = clz(others) & 31;
    if (others && (others & (others - 1) || byteAt(end - 1 - usize(places)) != DOT)) break;
    const tailDigits = 16 - i32(tailOthers != 0);
    const upper = valueOf(withoutPoint(head, headOthers));
    if (upper >= powerOfTen(19 - tailDigits)) break;
    const magnitude = nearestDouble(upper * powerOfTen(tailDigits) + valueOf(withoutPoint(tail, tailOthers)), -places);
    if (isNaN(magnitude)) break;
    put<u64>(doubles, row, reinterpret<u64>(magnitude) | (u64(sign) << 63));
  }
  return row;
}

/** Stops too at a value of more than 18 digits. */
export function parsePlainDecimals(text: Column, decimals: usize, precision: i32, scale: i32, row: i32): i32 {
  const offsets = text.offsets;
  const values = text.values;
  const mostDigits = min(precision, SMALL_DIGITS);
  for (let length = text.length; row < length; row++) {
    const start = values + at<usize>(offsets, row);
    const end = values + at<usize>(offsets + 4, row);
    const sign = i64(byteAt(start) == MINUS);
    const size = end - start - usize(sign);
    if (size > 16) break;
    const digits = digitsBefore(end, size);
    const others = nonDigits(digits);
    let shift = scale - i32(lanesAfter(others) & 15);
    if (isUnusual(end, size, others)) break;
    let magnitude = valueOf(withoutPoint(digits, others));
    if (u32(shift) > u32(mostDigits)) {
      if (shift > 0) break;
      magnitude = roundedOff(magnitude, -shift);
      shift = 0;
    }
    if (magnitude >= powerOfTen(mostDigits - shift)) break;
    const units = (i64(magnitude * powerOfTen(shift)) ^ -sign) + sign;
    put<i64>(decimals, 2 * row, units);
    put<i64>(decimals + 8, 2 * row, units >> 63);
  }
  return row;
}

/** `true` and `false`, in any case. */
export function parsePlainBooleans(text: Column, flags: usize, row: i32): i32 {
  const offsets = text.offsets;
  const values = text.values;
  for (let length = text.length; row < length; row++) {
    const start = values + at<usize>(offsets, row);
    const end = values + at<usize>(offsets + 4, row);
    const last = load<u32>(end - 4) | LOWER_CASE;
    const yes = i32(last == TRUE) & i32(end - start == 4);
    const no = i32(last == ALSE) & i32(end - start == 5) & i32((byteAt(start) | CASE_BIT) == LOWER_F);
    if ((yes | no) == 0) break;
    put<u8>(flags, row, u8(yes));
  }
  return row;
}
