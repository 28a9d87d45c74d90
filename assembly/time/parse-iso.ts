// The form that most dates and timestamps have, read without a loop.
import {
  byteAt,
  COLON,
  DOT,
  isSign,
  MINUS,
  nonDigitLanes,
  readShortDigits,
  UPPER_T,
  UPPER_Z,
  ZERO,
} from '../core/ascii';
import { at, lanesWithin, put } from '../core/bytes';
import { Column } from '../core/column';
import { claimForever } from '../core/host';
import { powerOfTen } from '../math/integers';
import { daysOf, MICROS_PER_SECOND, SECONDS_PER_DAY } from './calendar';

/** The size of `yyyy-MM-dd HH:mm:ss`. */
const PLAIN_SIZE: usize = 19;
export const DATE_SIZE: usize = 10;
const OFFSET_SIZE: usize = 6;
export const LARGEST_OFFSET = 18 * 3600;
const NO_OFFSET = i32.MAX_VALUE;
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

/** What `parseTimestamps` tells of a row's zone. A positive number is the byte, counted from 1, at which a zone's name starts. */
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

/**
 * The `+hh:mm` or `-hh:mm` before `end` in seconds, or NO_OFFSET.
 * @inline
 */
function offsetBefore(end: usize): i32 {
  const start = end - OFFSET_SIZE;
  if (!isSign(byteAt(start)) || byteAt(start + 3) != COLON || nonDigitLanes(start) & 0b110110) return NO_OFFSET;
  const minutes = twoDigitsAt(start + 4);
  const seconds = twoDigitsAt(start + 1) * 3600 + minutes * 60;
  if (minutes > 59 || seconds > LARGEST_OFFSET) return NO_OFFSET;
  return select<i32>(-seconds, seconds, byteAt(start) == MINUS);
}

/** @inline */
export function twoDigitsAt(address: usize): i32 {
  return i32((byteAt(address) - ZERO) * 10 + byteAt(address + 1) - ZERO);
}

/** Reads `yyyy-MM-dd HH:mm:ss`, up to six more digits and a Z, from `row` on. Returns the first row of another form or century. */
export function parsePlainTimestamps(text: Column, timestamps: usize, zones: usize, row: i32): i32 {
  return readTimestamps(text, timestamps, zones, row, false);
}

/** The same with an offset in the place of the Z. */
export function parseOffsetTimestamps(text: Column, timestamps: usize, zones: usize, row: i32): i32 {
  return readTimestamps(text, timestamps, zones, row, true);
}

/** @inline */
function readTimestamps(text: Column, timestamps: usize, zones: usize, row: i32, hasOffsets: bool): i32 {
  const offsets = text.offsets;
  const values = text.values;
  const months = monthTable();
  for (let length = text.length; row < length; row++) {
    const start = values + at<usize>(offsets, row);
    const end = values + at<usize>(offsets + 4, row);
    const offset = hasOffsets ? offsetBefore(end) : 0;
    if (offset == NO_OFFSET) break;
    const zoneSize = hasOffsets ? OFFSET_SIZE : usize(byteAt(end - 1) == UPPER_Z);
    put<i32>(zones, row, i32(zoneSize != 0) * Zone.Applied);
    const extra = end - start - zoneSize - PLAIN_SIZE;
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
    const time = i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3) - offset;
    put<i64>(timestamps, row, (i64(days) * SECONDS_PER_DAY + i64(time)) * MICROS_PER_SECOND + i64(fraction));
  }
  return row;
}

/** Likewise for `yyyy-MM-dd`, alone or before a space or a T. */
export function parsePlainDates(text: Column, dates: usize, row: i32): i32 {
  const offsets = text.offsets;
  const values = text.values;
  const months = monthTable();
  for (let length = text.length; row < length; row++) {
    const size = at<usize>(offsets + 4, row) - at<usize>(offsets, row);
    const bytes = v128.load(values + at<usize>(offsets, row));
    if (size < DATE_SIZE || ~lanesInIsoForm(bytes) & lanesWithin(min(size, DATE_SIZE + 1))) break;
    const fields = isoFields(bytes);
    const month = u32(i16x8.extract_lane_u(fields, 2)) - 1;
    const year = i32x4.extract_lane(i32x4.dot_i16x8_s(fields, i16x8(100, 1, 0, 0, 0, 0, 0, 0)), 0);
    const index = 12 * (year - FIRST_TABLED_YEAR) + month;
    if (month >= 12 || usize(index) >= TABLED_MONTHS) break;
    const day = u32(i16x8.extract_lane_u(fields, 3)) - 1;
    if (day >= at<u32>(months + 4, index) - at<u32>(months, index)) break;
    put<i32>(dates, row, at<i32>(months, index) + day);
  }
  return row;
}
