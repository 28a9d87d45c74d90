import { eightDigits, writeDigits, writeFraction } from '../cast/write-numbers';
import { MINUS, PLUS, SPACE } from '../core/ascii';
import { Column } from '../core/column';
import { digitCount, floorDivide } from '../math/integers';
import { civilDate, dayOf, MICROS_PER_DAY, MICROS_PER_SECOND, monthOf, yearOf } from './calendar';

export const LONGEST_DATE = 14;
export const LONGEST_TIMESTAMP = 29;
/** `00:00:00` and `00-00-00`, the first byte lowest. */
const CLOCK: u64 = 0x30303a30303a3030;
const DASHED: u64 = 0x30302d30302d3030;

/**
 * Three numbers of two digits, laid into a template's six zeros.
 * @inline
 */
function threePairs(template: u64, first: u32, second: u32, third: u32): u64 {
  const pairs = u64(first) | (u64(second) << 24) | (u64(third) << 48);
  const tens = ((pairs * 103) >> 10) & 0x000f00000f00000f;
  return template | tens | ((pairs - tens * 10) << 8);
}

/** The hundreds of a year that is negative or has more than four digits, after its sign. */
function writeFarCentury(cursor: usize, year: i32): usize {
  store<u8>(cursor, year < 0 ? MINUS : PLUS);
  const century = u64(abs(year) / 100);
  return writeDigits(cursor + 1, century, max(digitCount(century), 2));
}

/** @inline */
export function writeDate(cursor: usize, days: i32): usize {
  const date = civilDate(days);
  const year = yearOf(date);
  const century = u32(abs(year)) / 100;
  store<u16>(cursor, threePairs(CLOCK, century, 0, 0));
  cursor = u32(year) > 9999 ? writeFarCentury(cursor, year) : cursor + 2;
  store<u64>(cursor, threePairs(DASHED, u32(abs(year)) - century * 100, monthOf(date), dayOf(date)));
  return cursor + 8;
}

/** The date, the time, and as much of the fraction as is not zero. */
export function writeTimestamp(cursor: usize, micros: i64): usize {
  const days = floorDivide(micros, MICROS_PER_DAY);
  const time = micros - days * MICROS_PER_DAY;
  const seconds = u32(time / MICROS_PER_SECOND);
  const fraction = u32(time - i64(seconds) * MICROS_PER_SECOND);
  cursor = writeDate(cursor, i32(days));
  store<u8>(cursor, SPACE);
  store<u64>(cursor, threePairs(CLOCK, seconds / 3600, (seconds / 60) % 60, seconds % 60), 1);
  return fraction ? writeFraction(cursor + 9, eightDigits(fraction * 100)) : cursor + 9;
}

export function formatDates(dates: Column): Column {
  const text = Column.text(dates.length, u64(dates.length) * LONGEST_DATE);
  let cursor = text.values;
  for (let row = 0; row < dates.length; row++) {
    cursor = writeDate(cursor, dates.get<i32>(row));
    text.endRow(row, cursor);
  }
  return text;
}

export function formatTimestamps(timestamps: Column): Column {
  const text = Column.text(timestamps.length, u64(timestamps.length) * LONGEST_TIMESTAMP);
  let cursor = text.values;
  for (let row = 0; row < timestamps.length; row++) {
    cursor = writeTimestamp(cursor, timestamps.get<i64>(row));
    text.endRow(row, cursor);
  }
  return text;
}
