// The form that most dates and timestamps have, read without a loop.
import { byteAt, DOT, nonDigitLanes, readShortDigits, UPPER_T, UPPER_Z } from '../core/ascii';
import { at, lanesWithin, put } from '../core/bytes';
import { Column } from '../core/column';
import { powerOfTen } from '../math/integers';
import { daysOf, isDate, MICROS_PER_SECOND, SECONDS_PER_DAY } from './calendar';

/** The size of `yyyy-MM-dd HH:mm:ss`. */
const PLAIN_SIZE: usize = 19;
/** `:00`, the first byte lowest. */
const ZERO_SECONDS: u32 = 0x30303a;

/** What `parseTimestamps` tells of a row's zone. A positive number is where a zone's name starts. */
export const enum Zone {
  Absent = 0,
  Applied = -1,
}

/**
 * Matches sixteen bytes against `yyyy-MM-dd HH:mm`, with a bit for each byte that fits.
 * @inline
 */
export function lanesInIsoForm(bytes: v128): i32 {
  const least = i8x16(48, 48, 48, 48, 45, 48, 48, 45, 48, 48, 32, 48, 48, 58, 48, 48);
  const leeway = i8x16(9, 9, 9, 9, 0, 9, 9, 0, 9, 9, 0, 9, 9, 0, 5, 9);
  const withT = i8x16.replace_lane(least, 10, i8(UPPER_T));
  return i8x16.bitmask(v128.or(i8x16.le_u(i8x16.sub(bytes, least), leeway), i8x16.eq(bytes, withT)));
}

/**
 * The century, year, month, day, hour and minute of that form, in 16-bit lanes.
 * @inline
 */
export function isoFields(bytes: v128): v128 {
  const digits = v128.and(bytes, i8x16.splat(0x0f));
  const tens = i8x16.swizzle(digits, i8x16(0, -1, 2, -1, 5, -1, 8, -1, 11, -1, 14, -1, -1, -1, -1, -1));
  const ones = i8x16.swizzle(digits, i8x16(1, -1, 3, -1, 6, -1, 9, -1, 12, -1, 15, -1, -1, -1, -1, -1));
  return i16x8.add(i16x8.mul(tens, i16x8.splat(10)), ones);
}

/** Reads `yyyy-MM-dd HH:mm:ss`, up to six more digits and a Z, from `row` on. Returns the first row of another form. */
export function parsePlainTimestamps(text: Column, timestamps: usize, zones: usize, row: i32): i32 {
  const offsets = text.offsets;
  const values = text.values;
  for (let length = text.length; row < length; row++) {
    const start = values + at<usize>(offsets, row);
    const end = values + at<usize>(offsets + 4, row);
    const hasZone = i32(byteAt(end - 1) == UPPER_Z);
    const extra = end - start - usize(hasZone) - PLAIN_SIZE;
    let fraction: u64 = 0;
    if (extra) {
      const digits = start + PLAIN_SIZE + 1;
      if (extra - 2 >= 6 || byteAt(digits - 1) != DOT || nonDigitLanes(digits) & lanesWithin(extra - 1)) break;
      fraction = readShortDigits(digits, i32(extra - 1)) * powerOfTen(7 - i32(extra));
    }
    const bytes = v128.load(start);
    const fields = isoFields(bytes);
    const seconds = load<u32>(start, 16) ^ ZERO_SECONDS;
    const tens = (seconds >> 8) & 0xff;
    const ones = (seconds >> 16) & 0xff;
    const hour = i32(i16x8.extract_lane_u(fields, 4));
    if ((lanesInIsoForm(bytes) ^ 0xffff) | (seconds & 0xff) | i32(tens > 5) | i32(ones > 9) | i32(hour > 23)) break;
    const year = i32(i16x8.extract_lane_u(fields, 0)) * 100 + i32(i16x8.extract_lane_u(fields, 1));
    const month = i32(i16x8.extract_lane_u(fields, 2));
    const day = i32(i16x8.extract_lane_u(fields, 3));
    if (!isDate(year, month, day)) break;
    const time = hour * 3600 + i32(i16x8.extract_lane_u(fields, 5)) * 60 + i32(tens * 10 + ones);
    put<i64>(
      timestamps,
      row,
      (daysOf(year, month, day) * SECONDS_PER_DAY + i64(time)) * MICROS_PER_SECOND + i64(fraction),
    );
    put<i32>(zones, row, hasZone * Zone.Applied);
  }
  return row;
}
