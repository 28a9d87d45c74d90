// Arithmetic on dates and on times on the wall. Zones are applied before and after.
import { Column } from '../core/column';
import { floorDivide } from '../math/integers';
import {
  civilDate,
  dayOf,
  daysInMonth,
  daysOf,
  FARTHEST_YEAR,
  fitsTimestamp,
  isDate,
  LARGEST_JAVA_YEAR,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  monthOf,
  SECONDS_PER_DAY,
  weekdayOf,
  yearOf,
} from './calendar';

const MICROS_PER_MINUTE: i64 = 60 * MICROS_PER_SECOND;
/** What months_between takes every month to have. */
const SECONDS_PER_MONTH = 31 * f64(SECONDS_PER_DAY);

/** @inline */
function monthCount(date: i64): i32 {
  return yearOf(date) * 12 + monthOf(date) - 1;
}

/** @inline */
function daysLeftInMonth(date: i64): i32 {
  return daysInMonth(yearOf(date), monthOf(date)) - dayOf(date);
}

/** For dates or times. A day that the new month lacks becomes its last. Null where the result does not fit. */
export function addMonths(column: Column, months: Column): Column {
  const result = Column.ofWidth(column.length, column.width);
  const isTime = column.width == 8;
  for (let row = 0; row < column.length; row++) {
    const value = column.integer(row);
    const start = isTime ? floorDivide(value, MICROS_PER_DAY) : value;
    const date = civilDate(i32(start));
    const count = i64(monthCount(date)) + i64(months.get<i32>(row));
    const year = i32(floorDivide(count, 12));
    const month = i32(count - i64(year) * 12) + 1;
    const days = daysOf(year, month, min(dayOf(date), daysInMonth(year, month)));
    const time = value - start * MICROS_PER_DAY;
    result.setInteger(row, isTime ? days * MICROS_PER_DAY + time : days);
    if (abs(year) > FARTHEST_YEAR || !(isTime ? fitsTimestamp(days, time) : result.holds(days))) result.setNull(row);
  }
  return result;
}

export function lastDaysOfMonths(dates: Column): Column {
  const result = Column.of<i32>(dates.length);
  for (let row = 0; row < dates.length; row++) {
    const days = dates.get<i32>(row);
    result.set<i32>(row, days + daysLeftInMonth(civilDate(days)));
  }
  return result;
}

/** The first such weekday, counted from Monday, that lies `gap` days or more after each date. */
export function nextWeekdays(dates: Column, weekday: i32, gap: i32): Column {
  const result = Column.of<i32>(dates.length);
  for (let row = 0; row < dates.length; row++) {
    const first = dates.get<i32>(row) + gap;
    result.set<i32>(row, first + ((weekday - weekdayOf(first) + 7) % 7));
  }
  return result;
}

/** The first day of each date's period, where the year is cut into periods of so many months. */
export function startsOfPeriods(dates: Column, months: i32): Column {
  const result = Column.of<i32>(dates.length);
  for (let row = 0; row < dates.length; row++) {
    const date = civilDate(dates.get<i32>(row));
    const month = monthOf(date);
    result.set<i32>(row, i32(daysOf(yearOf(date), month - ((month - 1) % months), 1)));
  }
  return result;
}

/** Spark's months_between, given each side's date and the microseconds since that day began. */
export function monthsBetween(aDates: Column, aTimes: Column, bDates: Column, bTimes: Column, rounds: Column): Column {
  const result = Column.of<f64>(aDates.length);
  for (let row = 0; row < aDates.length; row++) {
    const a = civilDate(aDates.get<i32>(row));
    const b = civilDate(bDates.get<i32>(row));
    let months = f64(monthCount(a) - monthCount(b));
    if (dayOf(a) != dayOf(b) && (daysLeftInMonth(a) | daysLeftInMonth(b)) != 0) {
      const seconds = aTimes.get<i64>(row) / MICROS_PER_SECOND - bTimes.get<i64>(row) / MICROS_PER_SECOND;
      months += f64(i64(dayOf(a) - dayOf(b)) * SECONDS_PER_DAY + seconds) / SECONDS_PER_MONTH;
      if (rounds.get<u8>(row)) months = floor(months * 1e8 + 0.5) / 1e8;
    }
    result.set<f64>(row, months);
  }
  return result;
}

/** The months that are complete between two times, as Java counts them. */
export function wholeMonthsBetween(starts: Column, ends: Column): Column {
  const result = Column.of<i64>(starts.length);
  for (let row = 0; row < starts.length; row++) {
    const startDays = floorDivide(starts.get<i64>(row), MICROS_PER_DAY);
    let endDays = floorDivide(ends.get<i64>(row), MICROS_PER_DAY);
    const clockGap = ends.get<i64>(row) - starts.get<i64>(row) - (endDays - startDays) * MICROS_PER_DAY;
    endDays += i64(endDays < startDays && clockGap > 0) - i64(endDays > startDays && clockGap < 0);
    const start = civilDate(i32(startDays));
    const end = civilDate(i32(endDays));
    result.set<i64>(row, (i64(monthCount(end) - monthCount(start)) * 32 + i64(dayOf(end) - dayOf(start))) / 32);
  }
  return result;
}

/** Null where there is no such day; a day that no date can hold is deferred. */
export function makeDates(years: Column, months: Column, daysOfMonths: Column): Column {
  const dates = Column.of<i32>(years.length);
  for (let row = 0; row < years.length; row++) {
    const year = years.get<i32>(row);
    const month = months.get<i32>(row);
    const day = daysOfMonths.get<i32>(row);
    const days = daysOf(year, month, day);
    dates.set<i32>(row, i32(days));
    if (!isDate(year, month, day) || abs(i64(year)) > LARGEST_JAVA_YEAR) dates.setNull(row);
    else if (abs(year) > FARTHEST_YEAR || !dates.holds(days)) dates.defer(row);
  }
  return dates;
}

/** Null where there is no such time, though a minute may have a 60th second. What does not fit is deferred. */
export function makeTimes(dates: Column, hours: Column, minutes: Column, microsOfMinutes: Column): Column {
  const times = Column.of<i64>(dates.length);
  for (let row = 0; row < dates.length; row++) {
    const hour = hours.get<u32>(row);
    const minute = minutes.get<u32>(row);
    const micros = microsOfMinutes.get<i64>(row);
    const days = i64(dates.get<i32>(row));
    const time = i64(hour * 60 + minute) * MICROS_PER_MINUTE + micros;
    times.set<i64>(row, days * MICROS_PER_DAY + time);
    if (hour > 23 || minute > 59 || u64(micros) > u64(MICROS_PER_MINUTE)) times.setNull(row);
    else if (!fitsTimestamp(days, time)) times.defer(row);
  }
  return times;
}

export function packIntervals(months: Column, days: Column, micros: Column): Column {
  const intervals = Column.ofWidth(months.length, 16);
  for (let row = 0; row < months.length; row++) {
    store<i64>(intervals.address(row), micros.get<i64>(row));
    store<i32>(intervals.address(row), days.get<i32>(row), 8);
    store<i32>(intervals.address(row), months.get<i32>(row), 12);
  }
  return intervals;
}

/** The integer of some width that lies at an offset within each calendar interval. */
export function intervalParts(intervals: Column, offset: i32, width: i32): Column {
  const parts = Column.ofWidth(intervals.length, width);
  for (let row = 0; row < intervals.length; row++)
    parts.setInteger(row, load<i64>(intervals.address(row) + usize(offset)));
  return parts;
}

/** Rounds towards zero. The divisor is fixed so that the compiler can multiply instead. */
export function wholeSeconds(micros: Column): Column {
  const seconds = Column.of<i64>(micros.length);
  for (let row = 0, length = micros.length; row < length; row++) {
    seconds.set<i64>(row, micros.get<i64>(row) / MICROS_PER_SECOND);
  }
  return seconds;
}
