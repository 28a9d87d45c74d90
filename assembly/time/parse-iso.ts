// The form that most dates and timestamps have, read without a loop.
import { byteAt, DOT, nonDigitLanes, readShortDigits, UPPER_T, UPPER_Z } from '../core/ascii';
import { at, lanesWithin, put } from '../core/bytes';
import { Column } from '../core/column';
import { claimForever } from '../core/host';
import { powerOfTen } from '../math/integers';
import { daysOf, MICROS_PER_SECOND, SECONDS_PER_DAY } from './calendar';

/** The size of `yyyy-MM-dd HH:mm:ss`. */
const PLAIN_SIZE: usize = 19;
const FIRST_TABLED_YEAR = 1900;
const TABLED_MONTHS: usize = 12 * 300;

let monthStarts: usize = 0;

/** The day on which each month of three centuries starts, and the one after them. */
function monthTable(): usize {
  if (monthStarts) return monthStarts;
  monthStarts = claimForever((TABLED_MONTHS + 1) * 4);
  for (let month = 0; month <= i32(TABLED_MONTHS); month++)
    put<i32>(monthStarts, month, i32(daysOf(FIRST_TABLED_YEAR + month / 12, 1 + (month % 12), 1)));
  return monthStarts;
}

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

/** @inline */
function isoDigits(bytes: v128): v128 {
  return i8x16.swizzle(bytes, i8x16(0, 1, 2, 3, 5, 6, 8, 9, 11, 12, 14, 15, -1, -1, -1, -1));
}

/** @inline */
function joinedInTwos(digits: v128): v128 {
  return i16x8.shr_u(i16x8.mul(v128.and(digits, i8x16.splat(0x0f)), i16x8.splat(0x0a01)), 8);
}

/**
 * The century, year, month, day, hour and minute of that form, in 16-bit lanes.
 * @inline
 */
export function isoFields(bytes: v128): v128 {
  return joinedInTwos(isoDigits(bytes));
}

/**
 * Whether the bytes after the minutes are no colon and two digits, or a field is out of its range.
 * @inline
 */
function isOutOfRange(digits: v128, fields: v128): bool {
  const least = i8x16(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 58, 48, 48);
  const leeway = i8x16(-1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, 0, 5, 9);
  const excess = i16x8.sub_sat_u(
    i16x8.sub(fields, i16x8(0, 0, 1, 1, 0, 0, 0, 0)),
    i16x8(-1, -1, 11, 30, 23, -1, -1, -1),
  );
  return v128.any_true(v128.or(excess, i8x16.sub_sat_u(i8x16.sub(digits, least), leeway)));
}

/** Reads `yyyy-MM-dd HH:mm:ss`, up to six more digits and a Z, from `row` on. Returns the first row of another form or century. */
export function parsePlainTimestamps(text: Column, timestamps: usize, zones: usize, row: i32): i32 {
  const offsets = text.offsets;
  const values = text.values;
  const months = monthTable();
  for (let length = text.length; row < length; row++) {
    const start = values + at<usize>(offsets, row);
    const end = values + at<usize>(offsets + 4, row);
    const hasZone = i32(byteAt(end - 1) == UPPER_Z);
    put<i32>(zones, row, hasZone * Zone.Applied);
    const extra = end - start - usize(hasZone) - PLAIN_SIZE;
    let fraction: u64 = 0;
    if (extra) {
      const digits = start + PLAIN_SIZE + 1;
      if (extra - 2 >= 6 || byteAt(digits - 1) != DOT || nonDigitLanes(digits) & lanesWithin(extra - 1)) break;
      fraction = readShortDigits(digits, i32(extra - 1)) * powerOfTen(7 - i32(extra));
    }
    const bytes = v128.load(start);
    const digits = v128.load32_lane(start + PLAIN_SIZE - 4, isoDigits(bytes), 3);
    const fields = joinedInTwos(digits);
    if (lanesInIsoForm(bytes) != 0xffff) break;
    if (isOutOfRange(digits, fields)) break;
    const sums = i32x4.dot_i16x8_s(fields, i16x8(1200, 12, 1, 0, 3600, 60, 0, 1));
    const month = i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1) - 1 - 12 * FIRST_TABLED_YEAR;
    if (usize(month) >= TABLED_MONTHS) break;
    const days = at<i32>(months, month) + i32(i16x8.extract_lane_u(fields, 3)) - 1;
    if (days >= at<i32>(months + 4, month)) break;
    const time = i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3);
    put<i64>(timestamps, row, (i64(days) * SECONDS_PER_DAY + i64(time)) * MICROS_PER_SECOND + i64(fraction));
  }
  return row;
}
