// Most text is digits with at most a minus and a point. Each loop here reads such rows without a
// branch or a call, from `row` on, and returns the first row that needs the general rules.
import { byteAt, CASE_BIT, DOT, LOWER_F, MINUS } from '../core/ascii';
import { at, put } from '../core/bytes';
import { Column } from '../core/column';
import { roundedOff, SMALL_DIGITS } from '../math/decimal';
import { powerOfTen } from '../math/integers';
import { digitsBefore, lanesAfter, nonDigits, valueOf, withoutPoint } from './digit-vectors';
import { exactPowerOfTen } from './nearest-double';

const TRUE: u32 = 0x65757274;
const ALSE: u32 = 0x65736c61;
const LOWER_CASE: u32 = 0x20202020;

/**
 * Whether anything but one point, with a digit beside it, stands among the digits.
 * @inline
 */
function isUnusual(end: usize, size: usize, others: i32): bool {
  const stray = i32(byteAt(end - 1 - lanesAfter(others)) != DOT) | i32(size == 1) | (others & (others - 1));
  return (i32(size - 1 >= 16) | (stray & -i32(others != 0))) != 0;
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
