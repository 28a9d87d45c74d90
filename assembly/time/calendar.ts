// The Gregorian calendar, carried back before its time as in Spark. Years here begin in March,
// which puts the leap day last.

export const MICROS_PER_SECOND: i64 = 1_000_000;
export const SECONDS_PER_DAY: i64 = 86_400;
export const MICROS_PER_DAY: i64 = SECONDS_PER_DAY * MICROS_PER_SECOND;
export const DAYS_PER_ERA: i64 = 146_097;
/** No date lies past this year, and `daysOf` is right up to it. */
export const FARTHEST_YEAR = 6_000_000;
export const LARGEST_JAVA_YEAR = 999_999_999;
const LAST_TIMESTAMP_DAY: i64 = 106_751_991;
const DAYS_FROM_YEAR_ZERO: i64 = 719_468;
/** Two bits for each month: its days past 28, in a common year. */
const EXTRA_DAYS = 0x3bbeecc;
/** Enough cycles of 400 years to make every year of up to seven digits positive. */
const ERAS_AHEAD = 25_001;
const QUARTERS_PER_YEAR: u32 = 1461;

/** @inline */
export function isLeapYear(year: i32): bool {
  return (year & (year % 100 == 0 ? 15 : 3)) == 0;
}

/** @inline */
export function daysInMonth(year: i32, month: i32): i32 {
  return month == 2 ? 28 + i32(isLeapYear(year)) : 30 + ((month ^ (month >> 3)) & 1);
}

/** @inline */
export function isDate(year: i32, month: i32, day: i32): bool {
  // Only the 29th of February needs the year, so the branch is easy to predict.
  const longest = 28 + ((EXTRA_DAYS >> (2 * month)) & 3);
  if (i32(u32(month - 1) < 12) & i32(u32(day - 1) < u32(longest))) return true;
  return month == 2 && day == 29 && isLeapYear(year);
}

/**
 * Days since 1970.
 * @inline
 */
export function daysOf(year: i32, month: i32, day: i32): i64 {
  const early = i32(month <= 2);
  const years = u32(year - early + 400 * ERAS_AHEAD);
  const dayOfYear = u32(153 * (month + 12 * early - 3) + 2) / 5 + u32(day - 1);
  const days = i64(years) * 365 + i64(years / 4 - years / 100 + years / 400 + dayOfYear);
  return days - DAYS_FROM_YEAR_ZERO - DAYS_PER_ERA * ERAS_AHEAD;
}

/**
 * A day's year, month and day in one word, for `yearOf`, `monthOf` and `dayOf`.
 * @inline
 */
export function civilDate(days: i32): i64 {
  // Neri and Schneider's method: counted in quarter days, all centuries have one length, and so have their years.
  const quarters = 4 * u64(i64(days) + DAYS_FROM_YEAR_ZERO + DAYS_PER_ERA * ERAS_AHEAD) + 3;
  const century = quarters / u64(DAYS_PER_ERA);
  const ofCentury = u32(quarters - century * u64(DAYS_PER_ERA)) | 3;
  const yearOfCentury = ofCentury / QUARTERS_PER_YEAR;
  const dayOfYear = (ofCentury - yearOfCentury * QUARTERS_PER_YEAR) / 4;
  // The upper half is the month, from 3 to 14, and the lower half counts its days in steps of 2141.
  const scaled = 2141 * dayOfYear + 197_913;
  const early = u32(scaled >> 16 > 12);
  const year = i64(100 * century) + i64(yearOfCentury + early) - 400 * ERAS_AHEAD;
  return (year << 16) | i64((((scaled >> 16) - 12 * early) << 8) | ((scaled & 0xffff) / 2141 + 1));
}

/** @inline */
export function yearOf(date: i64): i32 {
  return i32(date >> 16);
}

/** @inline */
export function monthOf(date: i64): i32 {
  return i32(date >> 8) & 0xff;
}

/** @inline */
export function dayOf(date: i64): i32 {
  return i32(date) & 0xff;
}

/**
 * Monday is 0.
 * @inline
 */
export function weekdayOf(days: i32): i32 {
  // 1970 began on a Thursday, and a remainder may be as low as -6.
  return i32(u32((days % 7) + 10) % 7);
}

/** Whether a time on a day lies within the range of timestamps. */
export function fitsTimestamp(days: i64, time: i64): bool {
  if (abs(days) < LAST_TIMESTAMP_DAY) return true;
  return abs(days) <= LAST_TIMESTAMP_DAY + 1 && ((days * MICROS_PER_DAY + time) ^ days) >= 0;
}
